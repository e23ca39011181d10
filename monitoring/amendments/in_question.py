"""Whether a period's figures are in question: through an amendment, or an earlier report that was corrected.

The gate, acceptance, issuance, and every page and export that shows credits ask `flags_in`.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from uuid import UUID

from django.db.models import Q, QuerySet

from common import formats
from monitoring.amendments.holds import all_holds, holds_in
from monitoring.amendments.wording import why_held
from monitoring.models import (
    ACCEPTED,
    EDITABLE,
    SIGNED,
    Assessment,
    Impact,
    Judgement,
    Move,
    Period,
    Status,
    Submission,
)
from monitoring.results.carry_over import CarriedPeriod, chains
from phrases import _, ngettext
from projects.access import ProjectIds

UNDOING = ("retract", "set-aside")


@dataclass(frozen=True)
class Flag:
    message: str
    must_be_corrected: bool = False  # the period's own report
    is_harmless: bool = False
    amendment_id: UUID | None = None


def _under_correction(number: int) -> Flag:
    return Flag(
        _(
            "The report on period {other_number} was withdrawn, and its correction is not yet accepted. "
            "This period builds on it, so its result may change."
        ).format(other_number=number)
    )


def _would_give(cause: str, credits: int, certified: int) -> str:
    return ngettext(
        "{cause} On the new figures it would give {number} credit, not {certified}",
        "{cause} On the new figures it would give {number} credits, not {certified}",
        credits,
    ).format(cause=cause, number=formats.number(credits), certified=formats.number(certified))


def _outdated(link: CarriedPeriod) -> Flag | None:
    period, certified = link.outcome.run.period, link.outcome.credits or 0
    if period.status not in SIGNED or period.is_uncertified or link.credits == certified:
        return None
    cause = _("What period {period_number} brought forward has since been corrected.")
    message = _would_give(cause.format(period_number=period.number), link.credits, certified)
    if link.credits > certified:
        stands = _("{message}. Its report stands, and the entity can ask for it to be corrected.")
        return Flag(stands.format(message=message), is_harmless=True)
    falls = _("{message}, so its report must be withdrawn and corrected too.")
    return Flag(falls.format(message=message), must_be_corrected=True)


def _assessed_credits(submission: Submission) -> int | None:
    """What today's records gave when the submission was last assessed."""
    assessed = (
        Assessment.objects.filter(amendment__impacts__submission=submission).order_by("last_seen").last()
    )
    if assessed is None:
        return None
    seen = Judgement.objects.filter(
        impact__submission=submission, impact__amendment__number__lte=assessed.last_seen
    )
    return (
        seen.exclude(credits_today=None)
        .order_by("impact__amendment__number")
        .values_list("credits_today", flat=True)
        .last()
    )


def _lowered_since(link: CarriedPeriod) -> Flag | None:
    """Harmless or assessed amendments can cost more once a doubt or the carry-over has changed."""
    period = link.outcome.run.period
    stated = (link.outcome.credits or 0) if period.status in SIGNED else link.credits
    if link.as_amended is None or link.as_amended >= stated or period.status in EDITABLE:
        return None
    assert link.outcome.run.submission is not None
    assessed = _assessed_credits(link.outcome.run.submission)
    if assessed is not None and link.as_amended >= assessed:
        return None
    cause = _("The records behind period {period_number} have changed since it was submitted.")
    message = _would_give(cause.format(period_number=period.number), link.as_amended, stated)
    return Flag(
        _("{message}, so it must be submitted again.").format(message=message), must_be_corrected=True
    )


def _disturbed(projects: ProjectIds) -> set[UUID]:
    """No other project can have a flag."""
    undone = Move.objects.filter(transition__in=UNDOING, period__project__in=projects).order_by()
    amended = Impact.objects.filter(
        Q(judgement__counts_for_less=True) | Q(id__in=all_holds().values("id")),
        amendment__project__in=projects,
    ).order_by()
    return set(
        undone.values_list("period__project", flat=True).union(amended.values_list("amendment__project"))
    )


def _own_flags(projects: set[UUID], links: dict[UUID, CarriedPeriod]) -> dict[UUID, list[Flag]]:
    found: dict[UUID, list[Flag]] = defaultdict(list)
    for impact in holds_in(projects):
        is_adverse = impact.result is not None
        flag = Flag(why_held(impact), must_be_corrected=is_adverse, amendment_id=impact.amendment_id)
        found[impact.submission.period_id].append(flag)
    for period_id, link in links.items():
        lowered = None if found[period_id] else _lowered_since(link)
        outdated = _outdated(link)
        found[period_id] += filter(
            None, [outdated if outdated and outdated.must_be_corrected else lowered or outdated]
        )
    return found


def _in_order(
    periods: QuerySet[Period], own: dict[UUID, list[Flag]], undone: set[UUID]
) -> Iterator[tuple[UUID, list[Flag]]]:
    inherited: dict[UUID, list[Flag]] = defaultdict(list)
    corrections: dict[UUID, list[Flag]] = defaultdict(list)
    for period in periods.order_by("number"):
        waiting = corrections[period.project_id]
        # Until a correction is accepted, what it will carry over is not known.
        flags = [flag for flag in own[period.id] if flag.amendment_id or not waiting]
        yield period.id, [*waiting, *inherited[period.project_id], *flags]
        inherited[period.project_id] += (
            replace(f, must_be_corrected=False) for f in flags if not f.is_harmless
        )
        if period.id in undone and period.status not in ACCEPTED:
            waiting.append(_under_correction(period.number))


def flags_in(projects: ProjectIds) -> dict[UUID, list[Flag]]:
    """By period. Whatever puts one in question puts every later one in question too."""
    if not (disturbed := _disturbed(projects)):
        return {}
    periods = Period.objects.filter(project__in=disturbed).exclude(status=Status.DISCARDED)
    undone = set(periods.filter(moves__transition__in=UNDOING).values_list("id", flat=True))
    own = _own_flags(disturbed, {link.outcome.run.period_id: link for link in chains(disturbed)})
    return dict(_in_order(periods.only("project", "number", "status"), own, undone))


def flags(period: Period) -> list[Flag]:
    return flags_in([period.project_id]).get(period.id, [])


def obstacles(period: Period) -> list[str]:
    """To signing, accepting or issuing."""
    return [flag.message for flag in flags(period) if not flag.is_harmless]


def periods_in_question(projects: ProjectIds) -> set[UUID]:
    return {key for key, found in flags_in(projects).items() if not all(flag.is_harmless for flag in found)}


def must_be_corrected(period: Period) -> bool:
    return any(flag.must_be_corrected for flag in flags(period))
