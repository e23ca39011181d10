"""A meter's registers: two readings, a factor, and whether the bill's own figures bear them out."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import combinations

from importers.paperwork.bills import vocabulary as words
from importers.paperwork.bills.figures import Figure
from importers.paperwork.bills.units import MWH_IN, unit_in
from importers.paperwork.finding.document import Document
from phrases import _

_ONE = Decimal(1)
_MOST_READINGS = 400
_MOST_RESULTS = 150  # the nearest figures, among which a register's product is looked for


@dataclass(frozen=True)
class Register:
    present: Figure
    past: Figure
    readings: tuple[Decimal, Decimal]  # present and past
    factor: Decimal
    unit: str
    stated: Figure | None = None  # the figure that the arithmetic gives
    is_sure: bool = False
    amount: Decimal = Decimal(0)

    @property
    def mwh(self) -> Decimal:
        return self.amount * MWH_IN[self.unit]

    @property
    def direction(self) -> str:
        return self.present.direction or (self.stated.direction if self.stated else "")

    @property
    def sum(self) -> str:
        present, past = self.readings
        factor, amount = self.factor.normalize(), self.amount.normalize()
        return f"({present:,} − {past:,}) × {factor:,f} = {amount:,f} {self.unit}"

    @property
    def working(self) -> str:
        return _("{sum}, as the bill states.").format(sum=self.sum) if self.stated else f"{self.sum}."


def registers_of(figures: list[Figure], document: Document) -> tuple[list[Register], list[Figure]]:
    """The registers, and the readings that have no partner."""
    waiting = [f for f in figures if f.role in ("present", "past", "dated") and f.measure != "other"]
    registers, single = [], []
    if len(waiting) > _MOST_READINGS:
        return [], waiting
    while waiting:
        one = waiting.pop(0)
        partners = [other for other in waiting if _could_pair(one, other)]
        if not partners:
            single.append(one)
            continue
        other = min(partners, key=lambda other: _nearness(one, other))
        waiting.remove(other)
        is_later = one.role == "present" or (one.role == "dated" and (one.number or 0) > (other.number or 0))
        registers.append(_worked_out(*((one, other) if is_later else (other, one)), figures, document))
    return registers, single


def _could_pair(one: Figure, other: Figure) -> bool:
    if {one.role, other.role} not in ({"present", "past"}, {"dated"}):
        return False
    if (one.direction, one.is_of_check_meter) != (other.direction, other.is_of_check_meter):
        return False
    a, b = one.mention, other.mention
    if one.role != "dated" and any(
        words.PRESENT.search(m.column) or words.PAST.search(m.column) for m in (a, b)
    ):
        return a.is_level_with(b)
    return (
        a.sheet is b.sheet
        and abs(a.cell.line - b.cell.line) < 8
        and (one.part == other.part or a.is_in_column_of(b))
    )


def _is_in_line(one: Figure, other: Figure) -> bool:
    a, b = one.mention, other.mention
    return a.is_level_with(b) or (a.is_in_column_of(b) and abs(a.cell.line - b.cell.line) < 10)


def _nearness(one: Figure, other: Figure) -> tuple[bool, tuple[int, float]]:
    return not _is_in_line(one, other), one.mention.distance_to(other.mention)


def _belongs(figure: Figure, present: Figure) -> bool:
    directions = {figure.direction, present.direction} - {"", "both"}
    return figure.measure != "money" and len(directions) < 2


def _worked_out(present: Figure, past: Figure, figures: list[Figure], document: Document) -> Register:
    is_across = present.mention.is_level_with(past.mention)

    def is_own(figure: Figure) -> bool:
        a, b = figure.mention, present.mention
        return (
            a.is_level_with(b) if is_across else a.is_in_column_of(b) and abs(a.cell.line - b.cell.line) < 10
        )

    others = [f for f in figures if f.role not in ("present", "past", "dated") and _belongs(f, present)]
    others.sort(key=lambda figure: (not is_own(figure), present.mention.distance_to(figure.mention)))
    labelled = [f for f in others if f.role == "factor" and f.number]
    labelled = labelled or [f for f in figures if f.role == "factor" and f.number and is_own(f)]
    labelled = [f for f in labelled if f.is_of_check_meter == present.is_of_check_meter] or labelled
    factors = [f for f in labelled if is_own(f)] or [f for f in labelled if f.measure != "other"]
    results = [f for f in others if f.role != "factor" and not f.is_history][:_MOST_RESULTS]
    unit = present.counted_in
    # With no factor and nothing after the difference, the meter shows the energy itself.
    is_direct = not words.FACTOR.search(document.words) and all(
        f.role == "difference" for f in others if is_own(f)
    )

    is_direct &= unit != "kWh" or not (present.number or 0) % 1  # a meter with a factor shows decimals

    # A factor's label may be one that we do not know, or may head another column than its own.
    spare = [f for f in others if is_own(f) and not f.role and f.measure != "other"][:8]
    spare += [f for f in figures if f.role == "factor"][:6]

    implied = [] if factors else _implied_factors(present, past, [f for f in results if is_own(f)])
    # Readings that name no unit may be in another than the energy.
    units = [unit] if present.unit else list(dict.fromkeys([unit, "kWh", "MWh"]))

    for readings, factor, is_as_read in _trials(present, past, factors, spare, implied):
        product = _advance(*readings) * factor
        for figure in results:
            may_be_advance = figure.role == "difference" or not (factors or figure.measure)
            is_only_advance = may_be_advance and factor == 1 and not is_direct
            if (product == 0 or not is_as_read) and not is_own(figure):
                continue
            if not is_only_advance and (same := _as_stated(product, units, figure, may_differ=is_as_read)):
                return Register(present, past, readings, factor, same[1], figure, True, same[0])

    readings = (present.number or Decimal(0), past.number or Decimal(0))
    sizes = {f.number for f in factors}
    factor = next(iter(sizes)) or _ONE if len(sizes) == 1 else _ONE
    advance = readings[0] - readings[1]
    is_borne_out = any(is_own(f) and f.number == advance for f in results)
    is_contradicted = not is_borne_out and any(is_own(f) and f.role == "difference" for f in results)
    is_legible = is_borne_out or all(f.mention.is_sure and f.number is not None for f in (present, past))
    is_named = bool(
        is_borne_out
        or words.READING.search(f"{present.label} {present.mention.heading}")
        or words.ONLY_A_READING.search(present.label)
        or not re.search(r"\b(consum\w+|units|energy|usage)\b", f"{present.label} {present.mention.heading}")
        or any(map(is_own, factors))
    )
    # "MWh" elsewhere on the bill does not say what the readings are in.
    has_unit = unit in ("kWh", present.unit, present.units.noted, unit_in(present.mention.heading))
    has_factor = len(sizes) == 1 and any(f.mention.is_sure for f in factors)
    is_sure = advance >= 0 and is_legible and is_named and has_factor and has_unit and not is_contradicted
    return Register(present, past, readings, factor, unit, None, is_sure, advance * factor)


def _implied_factors(present: Figure, past: Figure, results: list[Figure]) -> list[Decimal]:
    """With no factor that can be read, an energy that is a whole multiple of the advance bears itself out."""
    advance = (present.number or 0) - (past.number or Decimal(0))
    if advance <= 0 or len(advance.normalize().as_tuple().digits) < 3:  # too likely by chance
        return []
    energies = [f.number for f in results if f.number and f.measure == "energy" and f.mention.is_sure]
    multiples = [energy / advance for energy in energies]
    return [multiple for multiple in multiples if multiple > 1 and multiple == int(multiple)]


def _trials(
    present: Figure, past: Figure, factors: list[Figure], spare: list[Figure], implied: list[Decimal]
) -> Iterator[tuple[tuple[Decimal, Decimal], Decimal, bool]]:
    """The readings and factor as they were read; then with another reading of one scanned figure."""
    sizes = [f.number for f in factors[:6] if f.number]
    sizes = [a * b for a, b in combinations(sizes[:3], 2) if 1 not in (a, b)] + sizes
    sizes += [f.number for f in spare if f.number and f.number != 1]
    if not factors:
        sizes += [*implied, _ONE]
    now, then = present.number, past.number
    if now is not None and then is not None:
        yield from (((now, then), size, True) for size in sizes)
        yield from (
            ((now, then), size, False) for f in factors[:3] for size in f.mention.other_numbers if size
        )
    for size in sizes:
        if then is not None:
            yield from (((other, then), size, False) for other in present.mention.other_numbers)
        if now is not None:
            yield from (((now, other), size, False) for other in past.mention.other_numbers)


def _advance(present: Decimal, past: Decimal) -> Decimal:
    """A register that falls has rolled over. That is believed only if the bill's figure agrees."""
    return present - past if present >= past else present + 10 ** (past.adjusted() + 1) - past


def _as_stated(
    product: Decimal, units: list[str], figure: Figure, *, may_differ: bool
) -> tuple[Decimal, str] | None:
    """The amount and its unit, if this figure is the product, rounded or in another unit."""
    numbers = [figure.number, *(figure.mention.other_numbers if may_differ else ())]
    for number in (number for number in numbers if number is not None):
        if is_rounding_of(number, product):
            return number, figure.unit or units[0]
        for unit in units if figure.unit else ():
            if is_rounding_of(number, product * MWH_IN[unit] / MWH_IN[figure.unit]):
                return product, unit
    return None


def is_rounding_of(stated: Decimal, exact: Decimal) -> bool:
    last_place = _ONE.scaleb(int(stated.as_tuple().exponent))
    return stated == exact or (abs(stated - exact) < last_place and abs(stated - exact) < exact / 200)
