"""The sections of the verification report that the team writes.

Their first words say only what the record shows, and claim no work that the team may not have done.
"""

from collections.abc import Callable

from common.narrative import Section
from phrases import _
from snapshots.schema import Snapshot


def _summary(snapshot: Snapshot) -> str:
    project = snapshot["project"]
    rules = project["methodology"]["name"] if "methodology" in project else project["rulebook_name"]
    return _(
        "{entity} engaged us to verify {title}, in {state}. We held its monitoring report against the "
        "registered monitoring plan and {rulebook_name}."
    ).format(
        entity=project["entity"],
        title=project["title"],
        state=project["state"],
        rulebook_name=rules,
    )


def _changes(snapshot: Snapshot) -> str:
    if snapshot["revisions"]:
        return _("The plan has been revised since registration. We verified against the revisions below.")
    if any("at_registration" in row for row in snapshot["parameters"]):
        return _("The facts that differ from the registered plan are listed below, each with our verdict.")
    return _("The entity reports no fact or option that differs from the registered plan.")


def _says(words: str) -> Callable[[Snapshot], str]:
    return lambda _: words


SECTIONS = (
    Section(
        "summary",
        _("A Summary"),
        _("The project, and the scope of your work. The report adds the result."),
        _summary,
    ),
    Section(
        "materiality",
        _("C.2 Materiality in the work"),
        _("How the threshold shaped what you checked."),
        _says(_("The tables in section E give each parameter's verdict.")),
    ),
    Section(
        "desk_review",
        _("D.1 Desk review"),
        _("What you read and cross-checked."),
        _says(_("The entity gave us its submission, and the documents listed in appendix 3.")),
    ),
    Section(
        "sampling", _("D.4 Sampling"), _("If you checked only a sample."), _says(_("No sampling was used."))
    ),
    Section(
        "implementation", _("E.3 The project as built and run"), _("Against its design document."), _says("")
    ),
    Section(
        "changes", _("E.4 Changes since registration"), _("And whether they affect the result."), _changes
    ),
    Section(
        "increase",
        _("E.8.6 Difference from the estimate"),
        _("Whether the entity's reasons hold."),
        _says(""),
    ),
    Section(
        "co_benefits",
        _("E.9 Sustainable development"),
        _("If it is in scope."),
        _says(_("Outside our scope.")),
    ),
    Section(
        "stakeholders",
        _("E.10 Stakeholder consultation"),
        _("If it is in scope."),
        _says(_("Outside our scope.")),
    ),
    Section(
        "quality_control",
        _("F Internal quality control"),
        _("How your agency checks its own work."),
        _says(_("A technical reviewer who took no part in the work reads this report, and signs it first.")),
    ),
    Section(
        "conclusion", _("G Conclusion"), _("In your own words, beside the wording of the opinion."), _says("")
    ),
    Section(
        "competence",
        "Appendix 2 Competence",
        _("The qualifications of the team and the reviewer."),
        _says(""),
    ),
)
