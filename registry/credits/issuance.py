"""Issuing credits on an accepted report, and issuing or cancelling the difference after a correction."""

from collections.abc import Iterator, Mapping
from uuid import UUID

from django.db import transaction
from django.db.models import Max
from django.utils import timezone

from accounts.models import Membership
from common import formats
from common.errors import Refused, Stale
from monitoring import lifecycle
from monitoring.access import visible_period
from monitoring.amendments import in_question
from monitoring.models import ACCEPTED, Period, Status
from phrases import _, ngettext
from projects.access import record
from reference.selectors import scheme_settings
from registry.credits import ledger
from registry.credits.deadline import why_too_late
from registry.double_counting import overlaps
from registry.models import Block, Issuance
from registry.outside_decisions import Kind, OutsideDecision, keep

MOVE = "issue"


class AlreadyIssued(Refused):
    def __init__(self, issuance: Issuance) -> None:
        super().__init__(
            _("This is done already, as {reference}. Nothing was issued twice.").format(
                reference=issuance.reference
            )
        )
        self.issuance = issuance


def _halts(period: Period, due: ledger.CreditStatement) -> Iterator[str]:
    for other in period.siblings.filter(number__lt=period.number).exclude(status__in=ACCEPTED):
        yield _("This period builds on period {other_number}, whose report no longer stands.").format(
            other_number=other.number
        )
    yield from in_question.obstacles(period)
    if late := why_too_late(due.report, scheme_settings()):
        yield late
    # Two corrections that each both issue and cancel must not wait for one another.
    for other in () if due.to_cancel else period.siblings.filter(awaits_issuance=True):
        if (theirs := ledger.statement(other)) and theirs.to_cancel:
            yield _("Period {other_number}'s correction cancels credits. Settle that first.").format(
                other_number=other.number
            )
    if waiting := period.overlaps.filter(holds_issuance=True, cleared_at=None).count():
        yield ngettext(
            "Look into {number} warning of double counting first.",
            "Look into {number} warnings of double counting first.",
            waiting,
        ).format(number=formats.number(waiting))


def credits_are_due(period: Period) -> Iterator[str]:
    """These words are for the registry alone. Nothing holds back a correction that only cancels."""
    due = ledger.statement(period)
    assert due is not None
    if not due.is_due:
        yield due.bar or _("The report certifies no credits, so there is nothing to issue.")
    elif due.to_issue:
        yield from _halts(period, due)


def _mint(issuance: Issuance, vintage: str, credits: int) -> None:
    project, year = issuance.period.project, int(vintage[:4])
    block = Block(issuance=issuance, project=project, vintage=vintage, year=year, credits=credits)
    if not issuance.outside:
        used = project.blocks.filter(year=year).aggregate(last=Max("last"))["last"] or 0
        block.first, block.last = used + 1, used + credits
    block.save()


def _cancel(issuance: Issuance, vintage: str, credits: int) -> None:
    """From the highest serial down, so that what stays of each block is one run."""
    issued = Block.objects.filter(issuance__period=issuance.period, vintage=vintage, cancels=None)
    for block in issued.order_by("-issuance__number").prefetch_related("cancellations"):
        left = block.credits - sum(earlier.credits for earlier in block.cancellations.all())
        if taken := min(left, credits):
            same = {"project": block.project, "vintage": vintage, "year": block.year}
            entry = Block(issuance=issuance, cancels=block, credits=taken, **same)
            if block.first is not None:
                entry.first, entry.last = block.first + left - taken, block.first + left - 1
            entry.save()
            credits -= taken


def _amounts(due: ledger.CreditStatement, issued_outside: Mapping[str, int]) -> dict[str, int]:
    for vintage, credits in issued_outside.items():
        if not 0 <= credits <= (most := due.to_issue.get(vintage, 0)):
            message = _("The report allows from 0 to {most} more credits for vintage {vintage}.").format(
                most=formats.number(most), vintage=vintage
            )
            raise Refused(message, field=f"credits-{vintage}")
    return {vintage: credits for vintage, credits in (due.to_issue | dict(issued_outside)).items() if credits}


def issue_credits(
    actor: Membership,
    period_id: UUID,
    *,
    seen: int,
    outside: OutsideDecision | None = None,
    issued_outside: Mapping[str, int] | None = None,
) -> Issuance:
    """`seen` is the period's revision. `issued_outside` is by vintage, if another registry issued fewer."""
    period = visible_period(actor, period_id)
    lifecycle.require_party(actor, period, lifecycle.REGISTRY, to=_("issue credits"))
    # The worker may be behind. What this finds is kept even if it then stops the issuance.
    overlaps.compare(period.project_id)
    with transaction.atomic():
        return _issue(actor, visible_period(actor, period_id, lock=True), seen, outside, issued_outside or {})


def _issue(
    actor: Membership,
    period: Period,
    seen: int,
    outside: OutsideDecision | None,
    issued_outside: Mapping[str, int],
) -> Issuance:
    if period.status == Status.ISSUED:
        raise AlreadyIssued(period.issuances.latest("number"))
    lifecycle.check(actor, period, MOVE)
    if seen != period.revision:
        raise Stale(_("The period"))
    due = ledger.statement(period)
    assert due is not None
    report, project = due.report, period.project
    recorded = keep(actor, project, Kind.ISSUANCE, report.id, outside, not_before=period.end)
    if issued_outside and not recorded:
        raise Refused(_("The credits are those that the report certifies, and cannot be chosen."))
    amounts = _amounts(due, issued_outside)
    issuance = Issuance.objects.create(
        report=report,
        period=period,
        number=period.issuances.count() + 1,
        scheme=due.scheme,
        issued_by=actor,
        issued_on=recorded.decided_on if recorded else timezone.localdate(),
        issued=sum(amounts.values()),
        cancelled=due.cancelled,
        outside=recorded,
    )
    for vintage, credits in amounts.items():
        _mint(issuance, vintage, credits)
    for vintage, credits in due.to_cancel.items():
        _cancel(issuance, vintage, credits)
    _log(actor, issuance)
    lifecycle.advance(actor, period, MOVE)
    return issuance


def _log(actor: Membership, issuance: Issuance) -> None:
    about = {"period": issuance.period_id, "report": issuance.report_id, "issuance": issuance.id}
    for event, is_cancellation in (("credits.issued", False), ("credits.cancelled", True)):
        if blocks := [block for block in issuance.blocks.all() if block.is_cancellation == is_cancellation]:
            listed = [[block.vintage, block.credits, block.serials] for block in blocks]
            credits = sum(block.credits for block in blocks)
            record(issuance.period.project, actor, event, **about, credits=credits, blocks=listed)


def note_what_is_due(actor: Membership, period: Period) -> None:
    ledger.note_what_is_due(period)
