"""The sections of the monitoring report that the entity writes."""

from calc.questions.model import AMOUNT
from common.narrative import Section, as_written
from monitoring.models import Period, Status
from phrases import _
from projects.rules import rulebook_of
from snapshots.schema import Snapshot


def _named(snapshot: Snapshot, *kinds: str) -> str:
    return ", ".join(item["name"] for item in snapshot["items"] if item["kind"] in kinds)


def _purpose(snapshot: Snapshot) -> str:
    return str(snapshot["project"]["description"] or f"{snapshot['project']['title']}.")


def _location(snapshot: Snapshot) -> str:
    places = dict.fromkeys(row["shown"] for row in snapshot["parameters"] if row["field"] == "place")
    return (
        _("{places}, {state}, India.")
        .format(places="; ".join(places) or _named(snapshot, "site"), state=snapshot["project"]["state"])
        .lstrip(", ")
    )


def _implementation(snapshot: Snapshot) -> str:
    kinds = rulebook_of(snapshot).questionnaire.kinds
    equipment = _named(snapshot, *(kind.id for kind in kinds if kind.is_equipment))
    return _("The monitoring plan covers: {equipment}.").format(equipment=equipment) if equipment else ""


def _changes(snapshot: Snapshot) -> str:
    if snapshot["revisions"]:
        return _("The plan has been revised since registration. This period follows the revisions below.")
    if any("at_registration" in row for row in snapshot["parameters"]):
        return _("The facts that differ from the registered plan are listed below.")
    return _("No fact or option of the plan differs from the registered one.")


def _system(snapshot: Snapshot) -> str:
    meters = _named(snapshot, "meter")
    is_electricity = all(row["field"] != AMOUNT for row in snapshot["parameters"])
    measured = "Electricity is measured" if is_electricity else "The quantities are measured"
    read = f"{measured} by these meters: {meters}. " if meters else ""
    return f"{read}Readings and their evidence are kept in Satyapan, and the entity's signatory submits them."


SECTIONS: tuple[Section[Snapshot], ...] = (
    Section("purpose", _("A.1 Purpose"), _("What the project does, and how it reduces emissions."), _purpose),
    Section("location", _("A.2 Location"), _("Where it is, well enough to find it."), _location),
    Section(
        "implementation",
        _("B.1 What was installed, and how it ran"),
        _("With any long outage or other event in this period."),
        _implementation,
    ),
    Section(
        "changes",
        _("B.2 Changes since registration"),
        _("Temporary deviations, corrections, and changes to the monitoring or the design."),
        _changes,
    ),
    Section(
        "system",
        _("C Monitoring system"),
        _("How data flows from meter to report, who does what, and what happens if a meter fails."),
        _system,
    ),
    Section(
        "sampling",
        _("D.3 Sampling"),
        _("If any value comes from a sample."),
        lambda __: _("No sampling is used."),
    ),
    Section(
        "increase",
        _("E.6 Reasons for any increase"),
        _("Needed only if the reductions are above the design document's estimate."),
        lambda _: "",
    ),
)


def written(period: Period, snapshot: Snapshot) -> dict[str, str]:
    so_far = period.project.periods.filter(number__lte=period.number).exclude(status=Status.DISCARDED)
    return as_written(SECTIONS, so_far.values_list("narrative", flat=True), snapshot)
