"""Opening a monitoring period, and entering its parameters."""

from collections.abc import Iterator, Mapping
from datetime import date
from uuid import UUID

from django.db import transaction

from accounts.models import Membership
from common import formats
from common.errors import Refused, Stale
from monitoring.access import own_period
from monitoring.models import Period, Status
from monitoring.periods.answer_set import answer_set_for
from phrases import _
from projects.access import own_project, record
from projects.crediting import crediting_periods
from projects.models import Revision
from projects.plan import answers
from projects.plan.answer_set import AnswerSet
from projects.plan.opening import reported_elsewhere
from reference.selectors import scheme_settings
from reference.vintages import DAY

LOCKED = _("This period has been submitted. Its data can change only if it is returned or withdrawn.")


def _days_held(period: Period) -> tuple[date, date]:
    """A returned period still holds the days that it last submitted."""
    submitted = period.submissions.defer("stored_snapshot").last() or period
    return min(period.start, submitted.start), max(period.end, submitted.end)


def date_faults(period: Period) -> Iterator[tuple[str, str]]:
    """Each field whose date breaks a rule, with the way out."""
    if not (held := crediting_periods(period.project)):
        yield "start", _("Enter the project's crediting period first.")
        return
    first, last = held[0].start, held[-1].end
    if period.end < period.start:
        yield "end", _("Enter a last day that is not before the first.")
    for field, day in (("start", period.start), ("end", period.end)):
        if not first <= day <= last:
            words = (
                _(
                    "The period must lie inside the crediting period, {days}. Later days can be reported "
                    "only once the registry has approved a renewal."
                )
                if day > last and period.project.is_renewable
                else _("The period must lie inside the crediting period, {days}.")
            )
            yield field, words.format(days=formats.days(first, last))
    for ended in (one for one in held[:-1] if period.start <= one.end < period.end):
        yield (
            "end",
            _(
                "A crediting period ends on {end}, and a period lies in only one. End this one by that day, "
                "and report the later days in the next."
            ).format(end=formats.day(ended.end)),
        )
    if (reported_to := reported_elsewhere(AnswerSet(period.project))[1]) and period.start <= reported_to:
        yield (
            "start",
            _("The opening position runs to {reported_to}. Start after that day.").format(
                reported_to=formats.day(reported_to)
            ),
        )
    sent = period.project.revisions.filter(status__in=[Revision.Status.SUBMITTED, Revision.Status.APPROVED])
    for revision in sent.filter(
        crediting_end=None, applies_from__gt=period.start, applies_from__lte=period.end
    ):
        yield (
            "end",
            _(
                "Revision {revision_number} of the plan applies from {applies_from}, and a period has one "
                "plan. End this one by {revision_applies_from}, and report the later days in the next."
            ).format(
                revision_number=revision.number,
                applies_from=formats.day(revision.applies_from),
                revision_applies_from=formats.day(revision.applies_from - DAY),
            ),
        )
    for other in period.siblings.filter(number__in=[period.number - 1, period.number + 1]):
        start, end = _days_held(other)
        if other.number < period.number and period.start <= end:
            yield (
                "start",
                _("Period {other_number} runs to {end}. Start after that day.").format(
                    other_number=other.number, end=formats.day(end)
                ),
            )
        if other.number > period.number and period.end >= start:
            yield (
                "end",
                _("Period {other_number} starts on {start}. End before that day.").format(
                    other_number=other.number, start=formats.day(start)
                ),
            )
        if other.number > period.number and (built_on := other.latest_submission):
            due = built_on.snapshot["period"]["previous_end"]
            if due and period.end.isoformat() != due:
                yield (
                    "end",
                    _("Period {other_number} has been submitted, so this one must end on {due}.").format(
                        other_number=other.number, due=formats.day(due)
                    ),
                )


def _save(period: Period) -> None:
    for field, fault in date_faults(period):
        raise Refused(fault, field=field)
    period.save()


@transaction.atomic
def open_period(actor: Membership, project_id: UUID, *, start: date, end: date) -> Period:
    project = own_project(actor, project_id, lock=True)
    period = Period(project=project, start=start, end=end, scheme=scheme_settings())
    last = period.siblings.last()
    period.number = (last.number if last else reported_elsewhere(AnswerSet(project))[0]) + 1
    _save(period)
    record(project, actor, "period.opened", period=period.id, start=start, end=end)
    return period


def editable_period(actor: Membership, period_id: UUID) -> Period:
    """Lock the entity's period for a change."""
    period = own_period(actor, period_id, lock=True)
    if not period.is_editable:
        raise Refused(LOCKED)
    return period


def dates_token(period: Period) -> str:
    return f"{period.start}/{period.end}"


@transaction.atomic
def change_dates(actor: Membership, period_id: UUID, *, seen: str, start: date, end: date) -> None:
    period = editable_period(actor, period_id)
    if seen != dates_token(period):
        raise Stale(_("The period"))
    period.start, period.end = start, end
    _save(period)
    record(period.project, actor, "period.redated", period=period.id, start=start, end=end)


def may_discard(period: Period) -> bool:
    return period.status == Status.DRAFT and not period.siblings.filter(number__gt=period.number).exists()


@transaction.atomic
def discard_period(actor: Membership, period_id: UUID) -> None:
    period = own_period(actor, period_id, lock=True)
    if not may_discard(period):
        raise Refused(_("Only a project's last period can be discarded, and only if it was never submitted."))
    period.status = Status.DISCARDED
    period.save(update_fields=["status"])
    record(period.project, actor, "period.discarded", period=period.id)


@transaction.atomic
def save_parameters(
    actor: Membership,
    period_id: UUID,
    vintage: str,
    item_id: str,
    *,
    seen: str,
    entries: Mapping[str, answers.AnswerInput],
) -> None:
    period = editable_period(actor, period_id)
    if changed := answers.store(answer_set_for(period, vintage), item_id, entries, seen):
        where = {"period": period.id, "vintage": vintage, "item": item_id}
        record(period.project, actor, "period.parameters_changed", **where, answers=changed)
