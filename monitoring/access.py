"""Which periods, submissions and evidence an organisation may see."""

from typing import Any
from uuid import UUID

from django.db.models import Exists, OuterRef, Q, QuerySet

from accounts.models import Kind, Membership
from common.errors import NotFound, find
from common.hooks import Hook
from evidence.models import Evidence
from monitoring.models import SIGNED, Amendment, Impact, Period, Run, Status, Submission
from projects.access import lock_project, owns, project_is_visible, projects_visible_to
from projects.models import Engagement, Registration, SentRevision
from projects.revisions.access import revisions_visible_to

# Gives the ids of other evidence that an organisation has been sent.
other_evidence_sent: Hook[[Membership], QuerySet[Any, Any]] = Hook()


def engaged_on(actor: Membership) -> QuerySet[Any, Any]:
    """The ids of the projects that an ACVA has accepted and not left. It sees their past too."""
    accepted = Engagement.objects.filter(acva=actor.organisation, ended_at=None).exclude(accepted_at=None)
    return accepted.values("project")


def submission_is_visible(actor: Membership, via: str = "") -> Q:
    """A condition on the submission that `via` leads to, such as "report__submission__"."""
    if actor.holds(Kind.REGISTRY):
        return Q((f"{via}id__isnull", False))
    of_project = project_is_visible(actor, f"{via}period__project__")
    if not actor.holds(Kind.ACVA):
        return of_project
    was_sent = Q((f"{via}engagement__acva", actor.organisation))
    return of_project & (was_sent | Q((f"{via}period__project__in", engaged_on(actor))))


def submissions_visible_to(actor: Membership) -> QuerySet[Submission]:
    return Submission.objects.filter(submission_is_visible(actor))


def periods_visible_to(actor: Membership) -> QuerySet[Period]:
    periods = Period.objects.select_related("project__owner", "scheme").exclude(status=Status.DISCARDED)
    if actor.holds(Kind.ENTITY):
        return periods.filter(project_is_visible(actor, "project__"))
    # Only a submission ends a draft, and no move leads back to one.
    submitted = periods.exclude(status=Status.DRAFT)
    if actor.holds(Kind.REGISTRY):
        return submitted
    was_sent = Submission.objects.filter(period=OuterRef("id"), engagement__acva=actor.organisation)
    return submitted.filter(
        project_is_visible(actor, "project__"), Q(project__in=engaged_on(actor)) | Exists(was_sent)
    )


def visible_period(actor: Membership, period_id: UUID, *, lock: bool = False) -> Period:
    period = find(periods_visible_to(actor), id=period_id)
    if lock:
        lock_project(period.project_id)
        return find(periods_visible_to(actor), id=period_id)
    return period


def own_period(actor: Membership, period_id: UUID, *, lock: bool = False) -> Period:
    """The working copy, which exists for the entity alone."""
    period = visible_period(actor, period_id, lock=lock)
    if not owns(actor, period.project):
        raise NotFound
    return period


def runs_visible_to(actor: Membership) -> QuerySet[Run]:
    if actor.holds(Kind.ENTITY):
        return Run.objects.filter(period__in=periods_visible_to(actor).values("id"))
    return Run.objects.filter(submission_is_visible(actor, "submission__"))


def impacts_visible_to(actor: Membership) -> QuerySet[Impact]:
    """Routine ones are a later period's draft. An agency that has left sees those on a report of its own."""
    shown = Impact.objects.filter(submission_is_visible(actor, "submission__")).exclude(
        judgement__is_routine=True
    )
    if not actor.holds(Kind.ACVA):
        return shown
    later = Submission.objects.filter(
        period=OuterRef("submission__period"), number__gt=OuterRef("submission__number")
    )
    is_signed = Q(submission__period__status__in=SIGNED) & ~Q(Exists(later))
    return shown.filter(Q(amendment__project__in=engaged_on(actor)) | is_signed)


def amendments_visible_to(actor: Membership) -> QuerySet[Amendment]:
    return Amendment.objects.filter(id__in=impacts_visible_to(actor).values("amendment"))


def sent_evidence(actor: Membership) -> Q:
    registered = Registration.objects.filter(project_is_visible(actor, "project__"))
    cited = Q(id__in=registered.values("evidence")) | Q(
        id__in=submissions_visible_to(actor).values("evidence")
    )
    cited |= Q(
        id__in=SentRevision.objects.filter(revision__in=revisions_visible_to(actor)).values("evidence")
    )
    cited |= Q(id__in=impacts_visible_to(actor).exclude(evidence=None).values("evidence"))
    for sent in other_evidence_sent.send(actor):
        cited |= Q(id__in=sent)
    return cited


def evidence_visible_to(actor: Membership) -> QuerySet[Evidence]:
    """An organisation's own uploads, and those cited in something submitted that it may see."""
    evidence = Evidence.objects.select_related("blob")
    if actor.holds(Kind.ENTITY):
        own = evidence.filter(owner=actor.organisation)
        return own.filter(id__in=projects_visible_to(actor).values("documents")) if actor.is_limited else own
    return evidence.filter(sent_evidence(actor))
