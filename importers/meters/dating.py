"""From dates as written to days, judged over the whole file."""

import re
from datetime import timedelta
from itertools import pairwise

from importers.errors import FileRefused, Problem, Problems
from importers.meters import vocabulary
from importers.meters.dates import EXCLUSIVE, ONE_DAY, Days, days_in, month_of
from importers.meters.notes import Warnings
from importers.meters.options import DATE_ORDERS
from importers.meters.row_groups import RowGroup
from importers.text import tidy
from phrases import _

_ORDER_IN_HEADING = {"dmy": re.compile(r"dd\W?mm", re.I), "mdy": re.compile(r"mm\W?dd\W?yy", re.I)}
_ORDER_IN_WORDS = {"dmy": _("day"), "mdy": _("month")}
_SHORT_YEAR = re.compile(r"\s*(\d\d\W\w+|[^\W\d]+)\W\d\d\b\W*")
_LIKE_A_YEAR = 20
_ISO_DATE = re.compile(r"\b(\d{4})-(\d\d)-(\d\d)\b")
_ONLY_DIGITS = re.compile(r"(?<![\d-])\d\d?[-/.]\d\d?[-/.]\d\d")

Dated = dict[Days, list[RowGroup]]


def date_row_groups(
    row_groups: dict[str, RowGroup], label: str, column: str, order: str | None, notes: Warnings
) -> Dated:
    """The row groups under the days that they cover, in date order."""
    order = order or next((key for key, hint in _ORDER_IN_HEADING.items() if hint.search(label)), None)
    readings = {each: {text: days_in(text, each) for text in row_groups} for each in DATE_ORDERS}
    if vocabulary.MONTH.are_in(label) and (months := _as_months(readings, order)):
        chosen = months
    else:
        chosen = _in_order(order or _order_shown(readings, row_groups, column), readings, row_groups, column)
    if (mended := _unswapped(chosen, order, row_groups, column)) != chosen:
        notes.add(_("The dates whose day and month a spreadsheet had swapped are swapped back."))
        chosen = mended
    _refuse_year_first(chosen, row_groups, column)
    dated: Dated = {}
    for text in sorted(chosen, key=chosen.__getitem__):
        dated.setdefault(chosen[text], []).append(row_groups[text])
    return dated


def as_months(dated: Dated, column: str, notes: Warnings) -> Dated:
    """Energy against the first of one month after another, or the last, is that of the months."""
    months = [month_of(days.first) for days in dated]
    in_turn = any(earlier.last + ONE_DAY == later.first for earlier, later in pairwise(months))
    for end, name in enumerate(("first", "last")):
        if in_turn and all(
            days.first == days.last == month[end] for days, month in zip(dated, months, strict=True)
        ):
            notes.add(
                _("Every date is the {name} of a month, so each row is taken as that whole month.").format(
                    name=name
                )
            )
            return dict(zip(months, dated.values(), strict=True))
    like_years = all(days.first == days.last and days.first.day >= _LIKE_A_YEAR for days in dated)
    if in_turn and like_years and vocabulary.MONTH.are_all_of(column) and len(set(months)) == len(months):
        days, row_groups = next(iter(dated.items()))
        fault = _("is a day, which a spreadsheet may have made of {first:%b-%d}. Spell out the year.").format(
            first=days.first
        )
        raise FileRefused(_problem(row_groups[0], column, str(days), fault))
    return dated


def part_bills(dated: Dated, column: str, notes: Warnings) -> Dated:
    """Gives a day that ends one bill and begins the next to the later one. Other overlaps are refused."""
    neighbours = list(pairwise(dated))
    sharing = {earlier for earlier, later in neighbours if _share_a_day(earlier, later)}
    problems = Problems()
    for earlier, later in neighbours:
        if earlier.last >= later.first and earlier not in sharing:
            first, second = dated[earlier][0].rows[0], dated[later][0].rows[0]
            message = _(
                "Rows {first} and {second} overlap: {earlier}, and {later}. Correct or remove one."
            ).format(first=first, second=second, earlier=earlier, later=later)
            problems.add(Problem(message, second, column, str(later)))
    problems.refuse_if_any()
    if not sharing:
        return dated
    notes.add(
        _("Where one row ends on the day that the next begins, that day is counted with the later row.")
    )
    # If that is the file's habit, then the last bill too ends on the first day of the one to come.
    if not any(earlier.last + ONE_DAY == later.first for earlier, later in neighbours):
        sharing |= {days for days in dated if days.first < days.last != month_of(days.last).last}
    return {
        Days(days.first, days.last - ONE_DAY) if days in sharing else days: row_groups
        for days, row_groups in dated.items()
    }


def _share_a_day(earlier: Days, later: Days) -> bool:
    return earlier.first < earlier.last == later.first < later.last


Readings = dict[str, dict[str, Days | None]]


def _as_months(readings: Readings, order: str | None) -> dict[str, Days] | None:
    """A spreadsheet turns Apr-25 into the first of April."""
    for each in [order] if order else DATE_ORDERS:
        firsts = {text: days for text, days in readings[each].items() if days and days.last.day == 1}
        if len(firsts) == len(readings[each]) and all(days.first == days.last for days in firsts.values()):
            return {text: month_of(days.first) for text, days in firsts.items()}
    return None


def _order_shown(readings: Readings, row_groups: dict[str, RowGroup], column: str) -> str:
    misfits = {order: list(readings[order].values()).count(None) for order in DATE_ORDERS}
    if not any(misfits.values()):
        for text, row_group in row_groups.items():
            day_first, month_first = readings["dmy"][text], readings["mdy"][text]
            if day_first != month_first:
                fault = _(
                    "could be {day_first} or {month_first}, and no date in the file settles it. Say "
                    "whether the day or the month comes first."
                ).format(day_first=day_first, month_first=month_first)
                raise FileRefused(_problem(row_group, column, text, fault, "date_order"))
    return min(DATE_ORDERS, key=misfits.__getitem__)


def _in_order(
    order: str, readings: Readings, row_groups: dict[str, RowGroup], column: str
) -> dict[str, Days]:
    problems = Problems()
    fault = _("is not a date if the {part} comes first. Correct it, or the order of dates.").format(
        part=_ORDER_IN_WORDS[order]
    )
    for text, days in readings[order].items():
        if days is None:
            problems.add(_problem(row_groups[text], column, text, fault, "date_order"))
    problems.refuse_if_any()
    return {text: days for text, days in readings[order].items() if days}


def _unswapped(
    chosen: dict[str, Days], order: str | None, row_groups: dict[str, RowGroup], column: str
) -> dict[str, Days]:
    """A spreadsheet in the other order makes 01/04/2025 a day of January, and leaves 13/04/2025 as text."""
    converted = {text: days for text, days in chosen.items() if _ISO_DATE.search(text)}
    left = [text for text in chosen if _ONLY_DIGITS.search(text)]
    if not converted or not left:
        return chosen
    texts = {text: _ISO_DATE.sub(r"\1-\3-\2", text) for text in converted}
    swapped = {text: days for text in converted if (days := days_in(texts[text], order or "dmy"))}
    if len(swapped) < len(converted) or _spread(chosen | swapped) >= _spread(chosen):
        return chosen
    if order:
        return chosen | swapped
    text = next(text for text in converted if swapped[text] != converted[text])
    fault = _(
        'may have been {day} until a spreadsheet swapped its day and month, as "{other}" is still '
        "text. Say which came first when the dates were written, and they will be swapped back."
    ).format(day=swapped[text], other=tidy(left[0]))
    raise FileRefused(_problem(row_groups[text], column, text, fault, "date_order"))


def _spread(chosen: dict[str, Days]) -> timedelta:
    """The days with no reading between the first and the last, and those covered twice."""
    spans = sorted(set(chosen.values()))
    return sum((abs(later.first - earlier.last - ONE_DAY) for earlier, later in pairwise(spans)), timedelta())


def _refuse_year_first(chosen: dict[str, Days], row_groups: dict[str, RowGroup], column: str) -> None:
    """25-04-01, 25-04-02 and so on are not one date in each year, and nor are Apr-01 and Apr-02."""
    if all(map(_SHORT_YEAR.fullmatch, chosen)):
        firsts = {days.first for days in chosen.values()}
        years = {day.year for day in firsts}
        if (
            len(years) > 1
            and len({day.day for day in firsts}) == 1
            and len(years) > len({d.month for d in firsts})
        ):
            text = next(iter(row_groups))
            fault = _("may not end with its year. Write the years with four digits.")
            raise FileRefused(_problem(row_groups[text], column, text, fault))


def _problem(row_group: RowGroup, column: str, text: str, fault: str, option: str | None = None) -> Problem:
    return Problem.in_cell(row_group.rows[0], column, text.removesuffix(EXCLUSIVE), fault, option)
