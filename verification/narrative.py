"""The sections of the verification report that the team writes.

Their first words say only what the record shows, and claim no work that the team may not have done.
"""

from collections.abc import Callable

from common.narrative import Section
from monitoring.snapshots import Snapshot


def _summary(snapshot: Snapshot) -> str:
    project = snapshot["project"]
    return (
        f"{project['entity']} engaged us to verify {project['title']}, in {project['state']}. We held its "
        f"monitoring report against the registered monitoring plan and {project['rulebook_name']}."
    )


def _changes(snapshot: Snapshot) -> str:
    if "revisions" in snapshot:
        return "The plan has been revised since registration. We verified against the revisions below."
    if any("registered" in row for row in snapshot["parameters"]):
        return "The facts that differ from the registered plan are listed below, each with our verdict."
    return "The entity reports no fact or option that differs from the registered plan."


def _says(words: str) -> Callable[[Snapshot], str]:
    return lambda _: words


SECTIONS = (
    Section(
        "summary",
        "A Summary",
        "The project, and the scope of your work. The report adds the result.",
        _summary,
    ),
    Section(
        "materiality",
        "C.2 Materiality in the work",
        "How the threshold shaped what you checked.",
        _says("The tables in section E give each parameter's verdict."),
    ),
    Section(
        "desk_review",
        "D.1 Desk review",
        "What you read and cross-checked.",
        _says("The entity gave us its submission, and the documents listed in appendix 3."),
    ),
    Section("sampling", "D.4 Sampling", "If you checked only a sample.", _says("No sampling was used.")),
    Section("implementation", "E.3 The project as built and run", "Against its design document.", _says("")),
    Section("changes", "E.4 Changes since registration", "And whether they affect the result.", _changes),
    Section(
        "increase", "E.8.6 Difference from the estimate", "Whether the entity's reasons hold.", _says("")
    ),
    Section("co_benefits", "E.9 Sustainable development", "If it is in scope.", _says("Outside our scope.")),
    Section(
        "stakeholders", "E.10 Stakeholder consultation", "If it is in scope.", _says("Outside our scope.")
    ),
    Section(
        "quality_control",
        "F Internal quality control",
        "How your agency checks its own work.",
        _says("A technical reviewer who took no part in the work reads this report, and signs it first."),
    ),
    Section("conclusion", "G Conclusion", "In your own words, beside the wording of the opinion.", _says("")),
    Section(
        "competence", "Appendix 2 Competence", "The qualifications of the team and the reviewer.", _says("")
    ),
)
