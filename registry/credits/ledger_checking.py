"""Whether a project's serial blocks agree with one another, with their issuances and with the reports."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from uuid import UUID

from monitoring.models import Period, Status
from registry.credits.ledger import why_barred
from registry.models import Block, Issuance

Found = Iterator[tuple[str, str]]  # where, and what is wrong


def _serials(blocks: Sequence[Block]) -> Found:
    reached: Counter[int] = Counter()
    for block in sorted(blocks, key=lambda block: block.first or 0):
        if block.is_cancellation or block.first is None or block.last is None:
            continue
        where, last = block.issuance.reference, reached[block.year]
        if block.first > last + 1:
            yield where, f"Serials {last + 1:,} to {block.first - 1:,} of {block.year} are in no block."
        if block.first <= last:
            yield (
                where,
                f"Serials {block.first:,} to {min(last, block.last):,} of {block.year} are issued twice.",
            )
        reached[block.year] = max(last, block.last)


def _shape(block: Block) -> Found:
    where, of = block.issuance.reference, f"The block of vintage {block.vintage}"
    if block.project_id != block.issuance.period.project_id or str(block.year) != block.vintage[:4]:
        yield where, f"{of} is counted under another project or year."
    if block.first is None or block.last is None:
        if not (block.cancels or block).issuance.outside_id:
            yield where, f"{of} has no serials."
    elif (serials := block.last - block.first + 1) != block.credits:
        yield where, f"{of} has {block.credits:,} credits, but {serials:,} serials."


def _cancellations(blocks: Sequence[Block]) -> Found:
    """Each takes the highest serials that are left of its block."""
    taken: Counter[UUID] = Counter()
    for entry in sorted(blocks, key=lambda block: block.issuance.number):
        if (block := entry.cancels) is None:
            continue
        highest = block.last and block.last - taken[block.id]
        taken[block.id] += entry.credits
        is_its_own = (block.issuance.period_id, block.vintage) == (entry.issuance.period_id, entry.vintage)
        if (
            block.is_cancellation
            or not is_its_own
            or taken[block.id] > block.credits
            or entry.last != highest
        ):
            yield (
                entry.issuance.reference,
                f"It cancels credits of vintage {entry.vintage} that were not held.",
            )


def _totals(issuance: Issuance, blocks: Sequence[Block], held: Counter[str]) -> Found:
    """`held` is what the period holds by vintage, once this issuance is counted."""
    where, report = issuance.reference, issuance.report
    for verb, stated, is_cancellation in (
        ("issued", issuance.issued, False),
        ("cancelled", issuance.cancelled, True),
    ):
        counted = sum(block.credits for block in blocks if block.is_cancellation == is_cancellation)
        if counted != stated:
            yield where, f"It states {stated:,} credits {verb}, but its blocks hold {counted:,}."
    if report.period_id != issuance.period_id or report.run.result is None:
        yield where, f"Its report, {report.reference}, has no result for this period."
        return
    certified = dict(report.run.outcome.vintages.values_list("vintage", "credits"))
    is_barred = why_barred(report, issuance.scheme)
    for vintage in sorted({*certified, *held}):
        due = 0 if is_barred else certified.get(vintage, 0)
        # Another registry may issue fewer than the report certifies.
        if held[vintage] > due or (held[vintage] < due and not issuance.outside_id):
            yield (
                where,
                f"It leaves {held[vintage]:,} credits of {vintage}, but {report.reference} gives {due:,}.",
            )


def faults_of_ledger(project_id: UUID) -> Found:
    of_project = Block.objects.filter(issuance__period__project=project_id)
    blocks = list(of_project.select_related("issuance__period__project", "cancels__issuance"))
    yield from _serials(blocks)
    for block in blocks:
        yield from _shape(block)
    yield from _cancellations(blocks)
    held: defaultdict[UUID, Counter[str]] = defaultdict(Counter)
    issuances = Issuance.objects.filter(period__project=project_id)
    for issuance in issuances.select_related("period__project", "scheme", "report__period__project"):
        own = [block for block in blocks if block.issuance_id == issuance.id]
        for block in own:
            held[issuance.period_id][block.vintage] += block.change
        yield from _totals(issuance, own, held[issuance.period_id])
    for period in Period.objects.filter(project=project_id, status=Status.ISSUED, issuances=None):
        yield (
            f"{period.project.reference}, period {period.number}",
            "It is marked issued, but has no issuance.",
        )
