"""An independent person's finding that the submitted figures stand, in spite of an amendment."""

from collections.abc import Iterator
from datetime import date
from uuid import UUID

from django.db import transaction

from accounts.models import Kind, Membership, Role
from common.errors import Forbidden, Refused, Stale, find
from jobs import queue
from monitoring.access import amendments_visible_to
from monitoring.amendments.hard_blocks import hard_blocks_of
from monitoring.amendments.holds import all_holds
from monitoring.amendments.recording import open_matches
from monitoring.models import SIGNED, Amendment, Assessment, Submission
from monitoring.snapshotting.patches import as_amended
from phrases import _
from projects.access import lock_project, record
from projects.engagements import current_engagement, has_declared, objections_to, works_for_entity
from projects.models import Engagement, Project


def engaged(project: Project) -> Engagement | None:
    engagement = current_engagement(project)
    return engagement if engagement and engagement.accepted_at else None


def is_assessor(actor: Membership, project: Project) -> bool:
    if (engagement := engaged(project)) is None:
        return actor.holds(Kind.REGISTRY, Role.ADMIN)
    return engagement.lead == actor and actor.holds(Kind.ACVA, Role.LEAD_VERIFIER)


def assessor_of(project: Project) -> str:
    engagement = engaged(project)
    return _("the lead verifier of {acva}").format(acva=engagement.acva) if engagement else _("the registry")


def require_assessor(actor: Membership, project: Project) -> None:
    if not is_assessor(actor, project):
        who = _("the team's lead verifier") if engaged(project) else _("the registry")
        raise Forbidden(_("Only {party} can {to}.").format(party=who, to=_("assess an amendment")))


def token_of(amendment: Amendment) -> str:
    """Any later amendment may change what the assessor must weigh."""
    return str(amendment.project.amendments.count())


def _beyond_assessment(submission: Submission) -> Iterator[str]:
    """Of a report that is signed. Until then the gate sees to these, and a disclaimer is still possible."""
    period = submission.period
    if period.status in SIGNED and not period.is_uncertified:
        for fault in hard_blocks_of(submission.current_run, as_amended(submission)):
            yield _("No assessment lifts this, in period {number}: {fault}").format(
                number=period.number, fault=fault
            )


def obstacles(actor: Membership, amendment: Amendment) -> Iterator[str]:
    held, project = list(all_holds().filter(amendment=amendment)), amendment.project
    if not held:
        yield _("This amendment holds no period, so there is nothing to assess.")
    if any(impact.result is None for impact in held):
        yield _("The periods have not been recalculated yet. Try again in a moment.")
    for impact in (impact for impact in held if impact.result and impact.result.matches):
        warnings = {match.partition(":")[0] for match in open_matches([impact.submission])[0]}
        if any(match.partition(":")[0] in warnings for match in impact.judgement.matches):
            yield _("The registry must first look into whether something is counted twice.")
            break
    for impact in held:
        yield from _beyond_assessment(impact.submission)
    if works_for_entity(actor, project):
        yield _("You are or were a member of {owner}, and cannot assess its amendment.").format(
            owner=project.owner
        )
    if engagement := engaged(project):
        last = max((impact.submission.end for impact in held), default=date.max)
        yield from objections_to(engagement.acva, project, by=last)
        if not has_declared(actor, engagement):
            yield _("Declare your impartiality first, on the project's page.")


def _locked(actor: Membership, amendment_id: UUID) -> Amendment:
    lock_project(find(amendments_visible_to(actor), id=amendment_id).project_id)
    return find(amendments_visible_to(actor), id=amendment_id)


@transaction.atomic
def assess(actor: Membership, amendment_id: UUID, *, seen: str, reason: str) -> None:
    amendment = _locked(actor, amendment_id)
    require_assessor(actor, amendment.project)
    if in_the_way := list(obstacles(actor, amendment)):
        raise Refused(*in_the_way)
    if seen != token_of(amendment):
        raise Stale(_("The project's records"))
    if not reason.strip():
        raise Refused(_("Give a reason."), field="reason")
    Assessment.objects.create(amendment=amendment, made_by=actor, reason=reason, last_seen=int(seen))
    record(amendment.project, actor, "amendment.assessed", amendment=amendment.id, reason=reason)


@transaction.atomic
def judge_again(actor: Membership, amendment_id: UUID) -> None:
    """After the worker failed to judge it."""
    if job := _locked(actor, amendment_id).job:
        queue.retry(job)
