"""What the timeline says of each event, and to whom. Nothing else of an entry is ever shown."""

from accounts.models import Kind
from monitoring.lifecycle import TRANSITIONS
from phrases import _

ENTITY, AGENCY = (Kind.ENTITY,), (Kind.ACVA,)
BOTH, ALL = (*ENTITY, *AGENCY), tuple(Kind)

# A name that ends in a dot stands for the rest of its family.
WORDING: dict[str, tuple[tuple[Kind, ...], str]] = {
    "project.created": (ENTITY, _("Project created")),
    "project.changed": (ENTITY, _("Project's details changed")),
    "project.discarded": (ENTITY, _("Draft project discarded")),
    "project.submitted": (ALL, _("Sent for registration")),
    "project.returned": (ALL, _("Project returned by the registry")),
    "project.registered": (ALL, _("Registered as {reference}")),
    "project.classified": (ALL, _("Kind of project set by the registry")),
    "outside.recorded": (ALL, _("Official registry's decision recorded: {reference}")),
    "plan.item_added": (ENTITY, _("Added to the plan: {name}")),
    "plan.item_removed": (ENTITY, _("Removed from the plan: {name}")),
    "plan.item_moved": (ENTITY, _("Moved in the plan: {name}")),
    "plan.": (ENTITY, _("Changed in the plan: {name}")),
    "revision.started": (ENTITY, _("Revision {number} of the plan started")),
    "revision.changed": (ENTITY, _("Reason, day or evidence of revision {number} changed")),
    "revision.abandoned": (ENTITY, _("Revision {number} abandoned")),
    "revision.submitted": (ALL, _("Revision {number} sent to the registry")),
    "revision.withdrawn": (ALL, _("Revision {number} taken back")),
    "revision.returned": (ALL, _("Revision {number} returned by the registry")),
    "revision.approved": (ALL, _("Revision {number} approved")),
    "renewal.started": (ENTITY, _("Renewal of the crediting period started")),
    "renewal.changed": (ENTITY, _("Details of the renewal changed")),
    "renewal.abandoned": (ENTITY, _("Renewal abandoned")),
    "renewal.submitted": (ALL, _("Renewal of the crediting period sent to the registry")),
    "renewal.withdrawn": (ALL, _("Renewal taken back")),
    "renewal.returned": (ALL, _("Renewal returned by the registry")),
    "renewal.approved": (ALL, _("Crediting period renewed, with revision {number} of the plan")),
    "evidence.uploaded": (ENTITY, _("Document added: {name}")),
    "evidence.discarded": (ENTITY, _("Document discarded: {name}")),
    "evidence.cited": (ENTITY, _("Document cited as evidence")),
    "engagement.invited": (BOTH, _("{acva} invited to verify")),
    "engagement.accepted": (BOTH, _("{acva} accepted the engagement")),
    "engagement.ended": (BOTH, _("Engagement of {acva} ended")),
    "team.named": (BOTH, _("Verification team named")),
    "impartiality.declared": (BOTH, _("Impartiality declared")),
    "readings.changed": (ENTITY, _("Readings changed: {item}")),
    "readings.particulars_changed": (ENTITY, _("Particulars of readings changed: {item}")),
    "deliveries.changed": (ENTITY, _("Fuel deliveries changed: {item}")),
    "period.opened": (ENTITY, _("Period opened")),
    "period.redated": (ENTITY, _("Period's dates changed")),
    "period.discarded": (ENTITY, _("Draft period discarded")),
    "period.parameters_changed": (ENTITY, _("Parameters changed: {item}")),
    "period.narrative_changed": (ENTITY, _("Monitoring report's text changed")),
    "period.recalculated": (BOTH, _("Figures recalculated")),
    **{f"period.{name}": (ALL, move.done) for name, move in TRANSITIONS.items()},
    "submission.frozen": (ALL, _("Submission {number} put on record")),
    "amendment.recorded": (ALL, _("Amendment: a record changed after a period was submitted")),
    "amendment.held": (ALL, _("Signing, acceptance and issuance held for an amendment")),
    "amendment.assessed": (ALL, _("Amendment assessed: the submitted figures stand")),
    "parameter.replied": (BOTH, _("Comment on a parameter answered")),
    "parameter.": (AGENCY, _("Verdict given on a parameter")),
    "verification.": (AGENCY, _("Working file updated")),
    "check.dismissed": (AGENCY, _("Automatic check dismissed")),
    "finding.raised": (ALL, _("Finding {finding} raised")),
    "finding.replied": (ALL, _("Finding {finding} answered")),
    "finding.assessed": (ALL, _("Finding {finding} assessed")),
    "report.prepared": (AGENCY, _("Report prepared")),
    "report.signature_requested": (AGENCY, _("Report taken to be signed with a signer's own key")),
    "report.signed": (AGENCY, _("Signature added to the report")),
    "report.correction_asked": (ALL, _("Agency asked to withdraw its report")),
    "report.correction_declined": (ALL, _("Agency declined to withdraw its report")),
    "credits.issued": (ALL, _("Credits issued: {credits}")),
    "credits.cancelled": (ALL, _("Credits cancelled: {credits}")),
}


def wording_of(event: str) -> tuple[tuple[Kind, ...], str]:
    """An event with no wording is shown to nobody."""
    return WORDING.get(event) or WORDING.get(f"{event.partition('.')[0]}.") or ((), "")
