"""Checks on what any answer owes: its evidence, its clause, and agreement with the registered plan."""

from collections.abc import Iterator

from common import formats
from monitoring.checks.check import Check, check, listed
from monitoring.checks.context import CheckContext
from monitoring.snapshotting.previous import APPROACH, parameter_id
from projects.plan.eligibility import conditions_of
from snapshots.schema import ApprovedRevision
from snapshots.words import with_unit


def _registration(subject: CheckContext) -> Iterator[Check]:
    in_a_case = {key for vintage in subject.computed for key in vintage.keys.values()}
    for row in (row for row in subject.rows.values() if "at_registration" in row):
        # Such as the answer to a question that was not yet asked when the project was registered.
        only_adds = row["at_registration"] is None and row["key"] not in in_a_case
        message = f"It is now {with_unit(row).rstrip('.')}. At registration: {row['registered'].rstrip('.')}."
        yield check("differs_from_registration", "note" if only_adds else "warning", message, row)


def _new_revisions(subject: CheckContext) -> list[ApprovedRevision]:
    """Those that the previous period did not yet fall under."""
    previous = subject.snapshot["previous"]
    return subject.snapshot["revisions"][previous["plan_version"] if previous else 0 :]


def _revisions(subject: CheckContext) -> Iterator[Check]:
    for revision in _new_revisions(subject):
        changed = listed(f"{item['heading']} ({item['state']})" for item in revision["changes"])
        if "renewal" in revision:
            message = (
                f"The crediting period was renewed from {formats.day(revision['applies_from'])}, with "
                f"revision {revision['number']} of the monitoring plan. It covers: {changed or 'no change'}. "
                "Check the plan's options and fixed factors against the revalidated design document."
            )
            yield check("plan_revised", "warning", message)
            continue
        message = (
            f"Revision {revision['number']} of the monitoring plan applies from "
            f"{formats.day(revision['applies_from'])}. It covers: {changed}. "
            "Check that the site was as the revised plan says, from that day and no earlier."
        )
        yield check("plan_revised", "warning", message)


def _approach(subject: CheckContext) -> Iterator[Check]:
    """An option first needed after registration is not fixed until a report that uses it is accepted."""
    changes = (item for revision in _new_revisions(subject) for item in revision["changes"])
    approved = [(line["key"], line["value"]) for item in changes for line in item["lines"]]
    for row in subject.answered(*APPROACH):
        if (row["key"], row["value"]) in approved:
            continue
        if (before := subject.previous.get(parameter_id(row))) and before["value"] != row["value"]:
            message = (
                f"This is now “{row['shown']}”, but the previous period used “{before['choice']}”. "
                "The approach cannot change within a crediting period."
            )
            yield check("approach_changed", "blocking", message, row)


def checks(subject: CheckContext) -> Iterator[Check]:
    conditions = {row["key"] for row in conditions_of(subject.snapshot)}
    for row in subject.rows.values():
        if "objection" in row and row["key"] not in conditions:
            message = f"The answer is “{row['shown']}”. {row['objection']}"
            yield check("requirement_not_met", "blocking", message, row)
        if row.get("needs_evidence") and not row["evidence"]:
            document = row["expected_evidence"][:1].lower() + row["expected_evidence"][1:]
            message = f"Nothing is attached to support “{with_unit(row)}”. Attach {document}."
            yield check("evidence_missing", "blocking", message, row)
    yield from _revisions(subject)
    yield from _approach(subject)
    yield from _registration(subject)
