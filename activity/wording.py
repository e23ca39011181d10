"""What the timeline says of each event, and to whom. Nothing else of an entry is ever shown."""

from accounts.models import Kind
from monitoring.lifecycle import TRANSITIONS

ENTITY, AGENCY = (Kind.ENTITY,), (Kind.ACVA,)
BOTH, ALL = (*ENTITY, *AGENCY), tuple(Kind)

# A name that ends in a dot stands for the rest of its family.
WORDING: dict[str, tuple[tuple[Kind, ...], str]] = {
    "project.created": (ENTITY, "Project created"),
    "project.changed": (ENTITY, "Project's details changed"),
    "project.submitted": (ALL, "Sent for registration"),
    "project.returned": (ALL, "Project returned by the registry"),
    "project.registered": (ALL, "Registered as {reference}"),
    "project.classified": (ALL, "Kind of project set by the registry"),
    "outside.recorded": (ALL, "Official registry's decision recorded: {reference}"),
    "plan.item_added": (ENTITY, "Added to the plan: {name}"),
    "plan.item_removed": (ENTITY, "Removed from the plan: {name}"),
    "plan.": (ENTITY, "Changed in the plan: {name}"),
    "revision.started": (ENTITY, "Revision {number} of the plan started"),
    "revision.changed": (ENTITY, "Reason, day or evidence of revision {number} changed"),
    "revision.abandoned": (ENTITY, "Revision {number} abandoned"),
    "revision.submitted": (ALL, "Revision {number} sent to the registry"),
    "revision.withdrawn": (ALL, "Revision {number} taken back"),
    "revision.returned": (ALL, "Revision {number} returned by the registry"),
    "revision.approved": (ALL, "Revision {number} approved"),
    "evidence.uploaded": (ENTITY, "Document added: {name}"),
    "evidence.cited": (ENTITY, "Document cited as evidence"),
    "engagement.invited": (BOTH, "{acva} invited to verify"),
    "engagement.accepted": (BOTH, "{acva} accepted the engagement"),
    "engagement.ended": (BOTH, "Engagement of {acva} ended"),
    "team.named": (BOTH, "Verification team named"),
    "impartiality.declared": (BOTH, "Impartiality declared"),
    "readings.changed": (ENTITY, "Readings changed"),
    "readings.particulars_changed": (ENTITY, "Particulars of readings changed"),
    "deliveries.changed": (ENTITY, "Fuel deliveries changed"),
    "period.opened": (ENTITY, "Period opened"),
    "period.redated": (ENTITY, "Period's dates changed"),
    "period.discarded": (ENTITY, "Draft period discarded"),
    "period.parameters_changed": (ENTITY, "Parameters changed"),
    "period.narrative_changed": (ENTITY, "Monitoring report's text changed"),
    "period.recalculated": (BOTH, "Figures recalculated"),
    **{f"period.{name}": (ALL, move.done) for name, move in TRANSITIONS.items()},
    "submission.frozen": (ALL, "Submission {number} put on record"),
    "parameter.replied": (BOTH, "Comment on a parameter answered"),
    "parameter.": (AGENCY, "Verdict given on a parameter"),
    "verification.": (AGENCY, "Working file updated"),
    "check.dismissed": (AGENCY, "Automatic check dismissed"),
    "finding.raised": (ALL, "Finding {finding} raised"),
    "finding.replied": (ALL, "Finding {finding} answered"),
    "finding.assessed": (ALL, "Finding {finding} assessed"),
    "report.prepared": (AGENCY, "Report prepared"),
    "report.signature_requested": (AGENCY, "Report taken to be signed with a signer's own key"),
    "report.signed": (AGENCY, "Signature added to the report"),
    "report.correction_asked": (ALL, "Agency asked to withdraw its report"),
    "report.correction_declined": (ALL, "Agency declined to withdraw its report"),
    "credits.issued": (ALL, "Credits issued: {credits}"),
    "credits.cancelled": (ALL, "Credits cancelled: {credits}"),
}


def wording_of(event: str) -> tuple[tuple[Kind, ...], str]:
    """An event with no wording is shown to nobody."""
    return WORDING.get(event) or WORDING.get(f"{event.partition('.')[0]}.") or ((), "")
