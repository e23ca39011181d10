"""The one table of how a period moves: from where, to where, and by whom.

`satyapan.hooks` lists what must hold before each transition, and what follows it.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from uuid import UUID

from django.db import transaction
from django.utils import timezone

from accounts.models import Kind, Membership, Role
from common.errors import Forbidden, Refused, Stale
from common.hooks import Guards, Hook
from monitoring.access import visible_period
from monitoring.models import ACCEPTED, SIGNED, Move, Period, Status
from phrases import _
from projects.access import record
from projects.engagements import current_engagement, is_on_team


@dataclass(frozen=True)
class Party:
    name: str
    includes: Callable[[Membership, Period], bool]


def _on_team(actor: Membership, period: Period) -> bool:
    engagement = current_engagement(period.project)
    return engagement is not None and is_on_team(actor, engagement)


def _leads(actor: Membership, period: Period) -> bool:
    engagement = current_engagement(period.project)
    return engagement is not None and engagement.lead == actor and actor.holds(Kind.ACVA, Role.LEAD_VERIFIER)


def _leads_or_stands_in(actor: Membership, period: Period) -> bool:
    """A report that names a lead who has gone must not be stuck for ever."""
    engagement = current_engagement(period.project)
    if engagement is None or not engagement.has_lost_its_lead:
        return _leads(actor, period)
    is_engaged = engagement.acva_id == actor.organisation_id
    return is_engaged and actor.holds(Kind.ACVA, Role.ADMIN, Role.LEAD_VERIFIER)


def _reviews(actor: Membership, period: Period) -> bool:
    engagement = current_engagement(period.project)
    engaged = engagement is not None and engagement.acva_id == actor.organisation_id
    return engaged and actor.holds(Kind.ACVA, Role.TECHNICAL_REVIEWER) and not _on_team(actor, period)


def _signed_it(actor: Membership, period: Period) -> bool:
    """An agency answers for its report even after its engagement has ended."""
    signed_by = period.submissions.values_list("engagement__acva", flat=True).last()
    return signed_by == actor.organisation_id and actor.holds(Kind.ACVA, Role.LEAD_VERIFIER, Role.ADMIN)


SIGNATORY = Party(_("the entity's signatory"), lambda actor, period: actor.holds(Kind.ENTITY, Role.SIGNATORY))
TEAM = Party(_("a member of the verification team"), _on_team)
LEAD = Party(_("the team's lead verifier"), _leads)
LEAD_OR_STAND_IN = Party(LEAD.name, _leads_or_stands_in)
REVIEWER = Party(_("a technical reviewer who is not on the team"), _reviews)
SIGNING_AGENCY = Party(_("a lead verifier or admin of the agency that signed the report"), _signed_it)
REGISTRY = Party(_("the registry"), lambda actor, period: actor.holds(Kind.REGISTRY, Role.ADMIN))


@dataclass(frozen=True)
class Transition:
    name: str
    sources: tuple[Status, ...]
    target: Status
    party: Party
    label: str
    done: str
    explanation: str = ""
    asks_reason: str = ""
    reason_is_internal: bool = False  # stays inside the ACVA, and out of the audit log
    route: str = ""  # a page and service of its own, where the move takes more than a reason
    guards: Guards[[Period]] = field(default_factory=Guards)
    effects: Hook[[Membership, Period], None] = field(default_factory=Hook)  # in the move's transaction


WITH_THE_ACVA = (Status.SUBMITTED, Status.IN_REVIEW, Status.TECHNICAL_REVIEW)

TRANSITIONS = {
    transition.name: transition
    for transition in (
        Transition(
            "submit",
            (Status.DRAFT, Status.WITHDRAWN),
            Status.SUBMITTED,
            SIGNATORY,
            _("Submit for verification"),
            _("Submitted for verification"),
            route="period-submit",
        ),
        Transition(
            "resubmit",
            (Status.RETURNED,),
            Status.IN_REVIEW,
            SIGNATORY,
            _("Resubmit for verification"),
            _("Resubmitted"),
            route="period-submit",
        ),
        Transition(
            "start-review",
            (Status.SUBMITTED,),
            Status.IN_REVIEW,
            TEAM,
            _("Start the review"),
            _("Review started"),
        ),
        Transition(
            "send-for-technical-review",
            (Status.IN_REVIEW,),
            Status.TECHNICAL_REVIEW,
            LEAD,
            _("Send for technical review"),
            _("Sent for technical review"),
            route="report-prepare",
        ),
        Transition(
            "return",
            (Status.IN_REVIEW,),
            Status.RETURNED,
            TEAM,
            _("Return to the entity"),
            _("Returned to the entity"),
            _("The entity can then correct its data. What it leaves unchanged keeps its approval."),
            asks_reason=_("What should the entity do?"),
        ),
        Transition(
            "resume",
            (Status.RETURNED,),
            Status.IN_REVIEW,
            LEAD,
            _("Go on without a resubmission"),
            _("Review resumed on the last submission"),
            _("The entity can then no longer edit. Use it if no answer comes, or if the error was your own."),
            asks_reason=_("Why are you not waiting?"),
        ),
        Transition(
            "send-back",
            (Status.TECHNICAL_REVIEW,),
            Status.IN_REVIEW,
            REVIEWER,
            _("Send back to the team"),
            _("Sent back by the technical reviewer"),
            _("This version of the report is discarded. Your reason stays inside your agency."),
            asks_reason=_("What must the team put right?"),
            reason_is_internal=True,
        ),
        Transition(
            "recall",
            (Status.TECHNICAL_REVIEW,),
            Status.IN_REVIEW,
            LEAD_OR_STAND_IN,
            _("Take back from technical review"),
            _("Taken back from technical review"),
            _("This version of the report is discarded, with any technical review of it."),
        ),
        Transition(
            "sign",
            (Status.TECHNICAL_REVIEW,),
            Status.SIGNED,
            LEAD,
            _("Sign the report"),
            _("Report signed"),
            route="period-report",
        ),
        Transition(
            "accept",
            (Status.SIGNED,),
            Status.ACCEPTED,
            REGISTRY,
            "Accept the report",
            _("Report accepted"),
            _("The period's result then stands, and later periods build on it. Issuing is a separate step."),
        ),
        Transition(
            "issue",
            (Status.ACCEPTED,),
            Status.ISSUED,
            REGISTRY,
            _("Issue the credits"),
            _("Issuance made"),
            route="period-credits",
        ),
        Transition(
            "reject",
            (Status.SIGNED,),
            Status.IN_REVIEW,
            REGISTRY,
            _("Return to the verifier"),
            _("Report returned by the registry"),
            _("The signed report stays on record but no longer stands. The verifier must sign a new one."),
            asks_reason=_("Why can the report not be accepted?"),
        ),
        Transition(
            "retract",
            SIGNED,
            Status.RETURNED,
            SIGNING_AGENCY,
            _("Withdraw the report"),
            _("Report withdrawn by the verifier"),
            _(
                "The report stays on record, and its public page says that it no longer stands. The entity "
                "can then correct its data, and what is unchanged keeps its approval. Later periods are "
                "flagged, and issuance is halted."
            ),
            asks_reason=_("What is wrong with the report?"),
        ),
        Transition(
            "set-aside",
            ACCEPTED,
            Status.RETURNED,
            REGISTRY,
            _("Set the report aside"),
            _("Report set aside by the registry"),
            _("The report stays on record but no longer stands. The entity must submit the period again."),
            asks_reason=_("Why can it not wait for the verifier to withdraw it?"),
        ),
        Transition(
            "withdraw",
            (*WITH_THE_ACVA, Status.RETURNED),
            Status.WITHDRAWN,
            SIGNATORY,
            _("Withdraw"),
            _("Withdrawn by the entity"),
            _("You can then change the data and submit again. What you sent stays on record."),
            asks_reason=_("Why are you withdrawing it?"),
        ),
    )
}


def open_to(actor: Membership, period: Period) -> list[Transition]:
    return [t for t in TRANSITIONS.values() if period.status in t.sources and t.party.includes(actor, period)]


def require_party(actor: Membership, period: Period, party: Party, *, to: str) -> None:
    if not party.includes(actor, period):
        raise Forbidden(_("Only {party} can {to}.").format(party=party.name, to=to))


def obstacles(period: Period, name: str) -> list[str]:
    if period.status not in TRANSITIONS[name].sources:
        return [
            _("That cannot be done while the period's status is “{status}”.").format(
                status=period.get_status_display()
            )
        ]
    return TRANSITIONS[name].guards.obstacles(period)


def check(actor: Membership, period: Period, name: str) -> None:
    transition = TRANSITIONS[name]
    require_party(actor, period, transition.party, to=transition.label.lower())
    if in_the_way := obstacles(period, name):
        raise Refused(*in_the_way)


def advance(actor: Membership, period: Period, name: str, reason: str = "") -> None:
    """Record a move that `check` has allowed. The caller holds the project's lock."""
    transition, submission = TRANSITIONS[name], period.latest_submission
    assert submission is not None
    period.status, period.status_since, period.revision = (
        transition.target,
        timezone.now(),
        period.revision + 1,
    )
    period.save(update_fields=["status", "status_since", "revision"])
    Move.objects.create(
        period=period,
        number=period.revision,
        submission=submission,
        transition=name,
        made_by=actor,
        reason=reason,
    )
    logged = "" if transition.reason_is_internal else reason
    record(
        period.project, actor, f"period.{name}", period=period.id, submission=submission.number, reason=logged
    )
    transition.effects.send(actor, period)


@transaction.atomic
def move(actor: Membership, period_id: UUID, name: str, *, seen: int, reason: str = "") -> Period:
    """Make a move that needs nothing but, perhaps, a reason."""
    period, transition = visible_period(actor, period_id, lock=True), TRANSITIONS[name]
    if transition.route:
        raise Refused(_("“{transition}” has a page of its own.").format(transition=transition.label))
    check(actor, period, name)
    if seen != period.revision:
        raise Stale(_("The period"))
    if transition.asks_reason and not reason.strip():
        raise Refused(_("Give a reason."), field="reason")
    advance(actor, period, name, reason)
    return period
