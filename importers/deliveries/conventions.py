"""The order of dates and the decimal mark, judged over the whole file."""

import re
from datetime import date

from importers.deliveries.options import DATE_ORDERS, MARKS
from importers.deliveries.roles import ColumnRole
from importers.deliveries.rows import DeliveryRow
from importers.meters.dates import days_in
from importers.meters.numerals import COMMA, POINT, Numeral, mark_shown_by, numeral_in
from importers.text import tidy
from phrases import _

FIGURES = (
    ColumnRole.QUANTITY,
    ColumnRole.DENSITY,
    ColumnRole.NCV,
    ColumnRole.GCV,
    ColumnRole.CV,
    ColumnRole.EF,
)

_ORDER_IN_HEADING = {"dmy": re.compile(r"dd\W?mm", re.I), "mdy": re.compile(r"mm\W?dd\W?yy", re.I)}
_SHORT_DATE = re.compile(r"(2\d)\W\w+\W(\d\d) ?")
_UNIT_AFTER = re.compile(r"([^a-z]*\d\.?) ?\(?((?!e[-+]?\d)[^\W\d].*)", re.IGNORECASE)


def date_order(lines: list[DeliveryRow], stated: str | None) -> str:
    heading = lines[0].columns[ColumnRole.DATE].name
    if order := stated or next(
        (key for key, hint in _ORDER_IN_HEADING.items() if hint.search(heading)), None
    ):
        return order
    readings = [(line, days_in(line.date_text, "dmy"), days_in(line.date_text, "mdy")) for line in lines]
    only_dmy = sum(bool(dmy and not mdy) for _, dmy, mdy in readings)
    only_mdy = sum(bool(mdy and not dmy) for _, dmy, mdy in readings)
    if not only_dmy and not only_mdy:
        for line, dmy, mdy in readings:
            if dmy != mdy:
                fault = _(
                    "could be {dmy} or {mdy}, and no date in the file settles it. Say whether the "
                    "day or the month comes first."
                ).format(dmy=dmy, mdy=mdy)
                raise line.refusal(ColumnRole.DATE, fault, "date_order")
    return "mdy" if only_mdy > only_dmy else "dmy"


def refuse_year_first(lines: list[DeliveryRow]) -> None:
    """25-04-15, 25-04-16 and 25-05-02 are not the 25th of a month in three different years."""
    dates = [_SHORT_DATE.fullmatch(line.date_text) for line in lines]
    firsts, lasts = ({match[part] for match in dates if match} for part in (1, 2))
    years = sorted(map(int, lasts))
    if all(dates) and len(firsts) <= 2 and years[-1] - years[0] >= len(firsts) * 2 - 1:
        raise lines[0].refusal(
            ColumnRole.DATE, _("may not end with its year. Write the years with four digits.")
        )


def day_of(line: DeliveryRow, order: str) -> date:
    days = days_in(line.date_text, order)
    if days and days.first == days.last:
        return days.first
    if days:
        raise line.refusal(ColumnRole.DATE, _("is more than one day. Give the day of the delivery."))
    if any(days_in(line.date_text, other) for other in DATE_ORDERS):
        first = "day" if order == "dmy" else "month"
        fault = _("is not a date if the {first} comes first. Correct it, or the order of dates.").format(
            first=first
        )
        raise line.refusal(ColumnRole.DATE, fault, "date_order")
    raise line.refusal(ColumnRole.DATE, _("is not a date. Give each delivery its day, such as 28/07/2025."))


def split_figure(cell: str) -> tuple[Numeral | None, str]:
    """A number and the unit after it, which may hold a digit, as Nm3 does."""
    if match := _UNIT_AFTER.fullmatch(tidy(cell)[:100]):
        return numeral_in(match[1]), match[2]
    numeral = numeral_in(cell)
    return (numeral if numeral and not numeral.unit else None), ""


def decimal_mark(lines: list[DeliveryRow], stated: str | None, separator: str) -> str:
    if stated:
        return MARKS[stated]
    figures = [(line, role, split_figure(line.cell(role))[0]) for line in lines for role in FIGURES]
    written = [(line, role, numeral) for line, role, numeral in figures if numeral and not numeral.is_typed]
    names = {c.index for role, c in lines[0].columns.items() if role in (ColumnRole.DATE, ColumnRole.NUMBER)}
    others = (cell for line in lines for index, cell in enumerate(line.cells) if index not in names)
    mark = mark_shown_by(numeral.digits for _, _, numeral in written) or mark_shown_by(others)
    # India writes a decimal point. A comma takes two signs, because one slip must not make 12.500 into 12500.
    signs = (mark == COMMA) + (separator == ";")
    if mark == POINT or not signs:
        return POINT
    for line, role, numeral in written:
        by_point, by_comma = numeral.value(POINT), numeral.value(COMMA)
        if signs == 1 and None not in (by_point, by_comma) and by_point != by_comma:
            fault = _(
                "could be {by_point} or {by_comma}. Say whether the decimal mark is a point or a comma."
            ).format(by_point=by_point, by_comma=by_comma)
            raise line.refusal(role, fault, "decimal")
    return mark or POINT
