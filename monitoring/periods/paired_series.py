"""Metered quantities that a methodology works out together, reading by reading, and so on the same dates."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import Any

from calc import formulas
from calc.formulas.syntax import Call, Compound, symbols_at
from calc.questions.drafting import finish
from calc.questions.model import AMOUNT, Circumstances, Question
from common import formats
from monitoring.periods.answer_set import VintageAnswerSet
from phrases import _
from reference.vintages import Vintage, gaps

Days = tuple[date, date]


@dataclass(frozen=True)
class DatedSeries:
    label: str
    days: Sequence[Days]  # of each reading, in order


def _sums(node: formulas.Node) -> Iterator[formulas.Node]:
    """What each sum holds. One inside another has series of its own."""
    if isinstance(node, Call) and node.name == "sum":
        yield node.operands[0]
    if isinstance(node, Compound):
        for operand in node.operands:
            yield from _sums(operand)


def _summed_with(symbol: str, section: Mapping[str, Any]) -> set[str]:
    """A formula that cannot be read yet pairs nothing, and nor does an equation that a sum uses."""
    found: set[str] = set()
    for entry in (*section.get("equations", ()), *section.get("conditions", ())):
        with suppress(formulas.FormulaFault):
            for inner in _sums(formulas.parse(entry.get("formula") or entry.get("test", ""))):
                used = {each.name for each in symbols_at(inner, within_sums=False)}
                found |= used if symbol in used else set()
    return found - {symbol}


def partners(answer_set: VintageAnswerSet, question: Question) -> list[DatedSeries]:
    """Those that have readings in the vintage."""
    if not question.is_amount:
        return []
    given = Circumstances(str(answer_set.span.start), str(answer_set.span.end), {})
    case, __ = finish(answer_set.questionnaire.draft_case(answer_set.root, given))
    symbols = _summed_with(question.symbol, case.get("methodology", {}))
    return [
        DatedSeries(other.label, [(reading.first_day, reading.last_day) for reading in held])
        for node in answer_set.root.walk()
        if (held := answer_set.readings(node.id, AMOUNT))
        for other in answer_set.questions(node)
        if other.is_amount and other.symbol in symbols
    ]


def _splitting(whole: DatedSeries, other: DatedSeries, span: Vintage) -> Iterator[str]:
    """Each reading of one within which a reading of the other starts or ends. A gap may be split."""
    unread = list(gaps(other.days, span.start, span.end))
    ending = {days[1]: days for days in (*other.days, *unread)}
    for first, last in whole.days:
        inside = range(max(first, span.start).toordinal(), min(last, span.end).toordinal())
        if part := next(filter(None, (ending.get(date.fromordinal(day)) for day in inside)), None):
            found = (
                _("“{one}” has one reading for {days}, but “{other}” has none for {part}.")
                if part in unread
                else _("“{one}” has one reading for {days}, but “{other}” has one for {part}.")
            )
            advice = _(
                "The methodology works them out together, reading by reading, so they need the same dates. "
                "Give “{one}” a reading for each of the other's dates, or give “{other}” one for {days}."
            )
            names = {"one": whole.label, "other": other.label}
            yield (found + " " + advice).format(
                **names, days=formats.days(first, last), part=formats.days(*part)
            )


def other_dates(answer_set: VintageAnswerSet, question: Question, days: Sequence[Days]) -> list[str]:
    """For each partner whose dates do not fit readings on these days, the first place where they do not."""
    own, span, found = DatedSeries(question.label, days), answer_set.span, []
    is_read = any(first <= span.end and last >= span.start for first, last in days)
    for other in partners(answer_set, question) if is_read else ():
        found += [*_splitting(own, other, span), *_splitting(other, own, span)][:1]
    return found
