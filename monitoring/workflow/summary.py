"""A period as one organisation sees it: the working copy for the entity, the last submission for others."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from uuid import UUID

from accounts.models import Kind, Membership
from common.errors import NotFound
from monitoring.access import submissions_visible_to, visible_period
from monitoring.amendments.holds import all_holds
from monitoring.models import SIGNED, Period, Run, Status, Submission
from phrases import _
from projects.access import owns
from projects.models import Engagement

# Who acts next in each status, and what they do.
NEXT: dict[str, tuple[Kind, str]] = {
    Status.DRAFT: (Kind.ENTITY, _("enter the data and submit it")),
    Status.WITHDRAWN: (Kind.ENTITY, _("correct the data and submit it again")),
    Status.RETURNED: (Kind.ENTITY, _("answer the verifier and resubmit")),
    Status.SUBMITTED: (Kind.ACVA, _("start the review")),
    Status.IN_REVIEW: (Kind.ACVA, _("finish the review")),
    Status.TECHNICAL_REVIEW: (Kind.ACVA, _("finish the technical review and sign")),
    Status.SIGNED: (Kind.REGISTRY, _("accept the report or return it")),
    Status.ACCEPTED: (Kind.REGISTRY, _("issue the credits")),
}
ASSESS = _("assess an amendment")


@dataclass(frozen=True)
class PeriodSummary:
    actor: Membership
    period: Period
    submission: Submission | None
    run: Run | None
    engagement: Engagement | None
    held_by: UUID | None = None  # an amendment that must be assessed before anything else can happen

    @property
    def is_owner(self) -> bool:
        return owns(self.actor, self.period.project)

    @property
    def is_former_acva(self) -> bool:
        engaged = self.engagement is not None and self.engagement.acva_id == self.actor.organisation_id
        return self.actor.holds(Kind.ACVA) and not (
            engaged and self.engagement and self.engagement.accepted_at
        )

    @property
    def start(self) -> date:
        return self.period.start if self.is_owner or not self.submission else self.submission.start

    @property
    def end(self) -> date:
        return self.period.end if self.is_owner or not self.submission else self.submission.end

    @property
    def status(self) -> str:
        return "engagement_ended" if self.is_former_acva else self.period.status

    @property
    def status_name(self) -> str:
        return _("Engagement ended") if self.is_former_acva else self.period.get_status_display()

    @property
    def credits(self) -> int | None:
        if self.period.is_uncertified and not self.is_former_acva:
            return 0
        return self.run.result.credits if self.run and self.run.result else None

    @property
    def awaits_assessment(self) -> bool:
        """A review can go on meanwhile."""
        return self.held_by is not None and self.status in (Status.TECHNICAL_REVIEW, *SIGNED)

    @property
    def is_waiting(self) -> bool:
        if self.awaits_assessment:
            return True
        return self.period.awaits_issuance if self.status == Status.ACCEPTED else self.status in NEXT

    @property
    def next_kind(self) -> Kind | None:
        if self.awaits_assessment:
            return Kind.ACVA if self.engagement and self.engagement.accepted_at else Kind.REGISTRY
        return NEXT[self.status][0] if self.is_waiting else None

    @property
    def next_step(self) -> str:
        if self.awaits_assessment:
            return ASSESS
        return NEXT[self.status][1] if self.is_waiting else ""

    @property
    def next_party(self) -> str:
        if self.next_kind == Kind.ENTITY:
            return self.period.project.owner.name
        if self.next_kind == Kind.ACVA:
            return self.engagement.acva.name if self.engagement else _("The ACVA")
        return _("The registry") if self.next_kind else ""

    @property
    def is_my_turn(self) -> bool:
        return self.next_kind == self.actor.kind

    def submitted(self) -> Submission:
        if self.submission is None:
            raise NotFound
        return self.submission


def summarise(actor: Membership, visible: Iterable[Period]) -> list[PeriodSummary]:
    """A fixed number of queries, however many periods there are."""
    periods = list(visible)
    submissions = submissions_visible_to(actor).filter(period__in=periods).defer("stored_snapshot")
    latest = {submission.period_id: submission for submission in submissions}
    runs = Run.objects.filter(submission__in=latest.values()).select_related("outcome", "job")
    current = {run.period_id: run for run in runs}
    engaged = Engagement.objects.filter(project__in=[period.project_id for period in periods], ended_at=None)
    engagements = {engagement.project_id: engagement for engagement in engaged.select_related("acva")}
    holds = all_holds().filter(amendment__project__in={period.project_id for period in periods})
    held = list(holds.values_list("amendment__project", "submission__period__number", "amendment"))
    return [
        PeriodSummary(
            actor,
            period,
            latest.get(period.id),
            current.get(period.id),
            engagements.get(period.project_id),
            next(
                (key for of, number, key in held if of == period.project_id and number <= period.number), None
            ),
        )
        for period in periods
    ]


def summary_of(actor: Membership, period_id: UUID) -> PeriodSummary:
    return summarise(actor, [visible_period(actor, period_id)])[0]
