"""Signs that a column's figures are still to be multiplied, or have been already."""

import re
from decimal import Decimal

from importers.errors import Problem
from importers.meters import vocabulary
from importers.meters.columns import Energy, opening_for
from importers.meters.exact import EXACT
from importers.meters.header import Heading
from importers.meters.numerals import POINT, numeral_in
from importers.meters.options import REGISTER, Options
from importers.meters.quantities import Amount
from importers.meters.units import FileUnit, is_apparent, is_price_or_share, unit_in
from importers.text import excerpt, words
from phrases import _

_SCALE = re.compile(
    r"(?<![^ ])(?:in (?:lakhs?|lacs?|crores?|millions?|thousands?|000s?)|(?:लाख|करोड़|हजार) में)(?![^ ])"
)
_FACTOR = re.compile(rf"\b(?:{vocabulary.FACTOR.source}) (?!1(?: 0+)?(?: [^\d]|$))\d")


def _of_an_amount(titles: list[str], energy: Energy, sought: Amount, *, is_bare: bool) -> str | None:
    """The title or the heading that speaks of a factor, if any does."""
    label = energy.heading.label
    for title in (*titles, label):
        is_scaled = sought.is_scaled(label) if title is label else _SCALE.search(words(title))
        factored = is_bare and not energy.factor and _FACTOR.search(words(title))
        if (is_scaled and not sought.is_price_or_share(title)) or factored:
            return title
    return None


def _may_need_multiplying(energy: Energy, title: str) -> list[Problem]:
    doubt = _('may need multiplying, as "{title}" says. Give the factor, or 1 for none.')
    return [_question(energy, doubt.format(title=excerpt(title)), "multiplier")]


def about_titles(titles: list[str], energy: Energy, unit: FileUnit, options: Options) -> list[Problem]:
    is_bare = options.kind == REGISTER or vocabulary.ADVANCE.are_in(energy.heading.label)
    if isinstance(sought := energy.heading.sought, Amount):
        if sought.is_intensive or options.multiplier:
            return []
        title = _of_an_amount(titles, energy, sought, is_bare=is_bare)
        return _may_need_multiplying(energy, title) if title else []
    for title in (*titles, energy.heading.label):
        if _says_apparent(title, energy):
            doubt = _('may be in kVAh, as "{title}" says. If it is in kWh, head it so.').format(
                title=excerpt(title)
            )
            return [_question(energy, doubt, "column")]
        named = unit_in(title)
        if (
            named
            and not named.is_power
            and not named.equals(unit)
            and unit.name == "units"
            and not options.unit
        ):
            return [
                _question(
                    energy,
                    _('may be in {named}, as "{title}" says. Choose its unit.').format(
                        named=named.name, title=excerpt(title)
                    ),
                    "unit",
                )
            ]
        scaled = not named and unit.scale < 1 and _SCALE.search(words(title)) and not is_price_or_share(title)
        factored = is_bare and not energy.factor and _FACTOR.search(words(title))
        if (scaled or factored) and not options.multiplier:
            return _may_need_multiplying(energy, title)
    return []


def _says_apparent(title: str, energy: Energy) -> bool:
    """A title of kVAh alone, over a column that names no unit of its own, or only "units"."""
    own, text = unit_in(energy.heading.label), words(title)
    return (not own or own.name == "units") and "vah" in text and is_apparent(title) and "wh" not in text


def about_factor(energy: Energy, headings: list[Heading], options: Options) -> list[Problem]:
    """On a joint meter reading, the difference of two readings is not yet the energy."""
    column = next((each for each in headings if vocabulary.FACTOR.are_all_of(each.name)), None)
    factors = _numbers(column) if column and not energy.factor else []
    ratio = next((each for each in headings if vocabulary.RATIO.are_in(each.name)), None)
    if ratio and not column and options.kind == REGISTER and not options.multiplier:
        return [
            _question(
                energy,
                _('may need multiplying by "{ratio}". Give the factor, or 1 for none.').format(
                    ratio=ratio.name
                ),
                "multiplier",
            )
        ]
    if not column or set(factors) <= {1}:
        return []
    is_multiplied = _is_multiplied(_numbers(energy.heading), headings, set(factors) - {1})
    if options.multiplier in (None, 1) and is_multiplied:
        return []
    if is_multiplied:
        doubt = _("already includes the file's multiplying factor. Give none.")
    elif options.multiplier not in (None, 1) and len(set(factors)) > 1:
        doubt = _(
            'cannot take one factor, as "{column}" changes. Read the closing readings as a register.'
        ).format(column=column.name)
    elif not options.multiplier:
        doubt = _("may not include the file's multiplying factor. Give the factor, or 1 if it does.")
    else:
        return []
    return [_question(energy, doubt, "multiplier")]


def _is_multiplied(values: list[Decimal], headings: list[Heading], factors: set[Decimal]) -> bool:
    """Whether most values are some register's closing less its opening, times the factor."""
    advances: set[Decimal] = set()
    for closing in headings:
        if opening := opening_for(closing, headings):
            starts, ends = _numbers(opening), _numbers(closing)
            # From both ends, because a blank cell puts the two columns out of step.
            for step in (1, -1):
                advances.update(map(EXACT.subtract, ends[::step], starts[::step]))
    products = {EXACT.multiply(advance, factor) for advance in advances for factor in factors}
    found = [value in products for value in values if value]
    return any(found) and 2 * sum(found) >= len(found)


def _numbers(heading: Heading) -> list[Decimal]:
    values = (numeral.value(heading.mark or POINT) for numeral in map(numeral_in, heading.samples) if numeral)
    return [value for value in values if value is not None]


def _question(energy: Energy, doubt: str, option: str) -> Problem:
    return Problem(f'"{energy.heading.name}" ' + doubt, column=energy.heading.name, option=option)
