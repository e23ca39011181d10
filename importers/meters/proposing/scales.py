"""Signs that a column's figures are still to be multiplied, or have been already."""

import re
from decimal import Decimal

from importers.doubts import Doubts
from importers.errors import Problem, answer
from importers.meters import vocabulary
from importers.meters.exact import EXACT
from importers.meters.grid import Grid
from importers.meters.notes import question
from importers.meters.numerals import POINT, numeral_in
from importers.meters.options import REGISTER, Options
from importers.meters.proposing.columns import factor_among, opening_for
from importers.meters.proposing.header import Heading
from importers.meters.units import FileUnit, is_price_or_share, unit_in
from importers.rows import CellNote
from importers.text import excerpt, words
from phrases import _

_SCALE = re.compile(
    r"(?<![^ ])(?:in (?:lakhs?|lacs?|crores?|millions?|thousands?|000s?)|(?:लाख|करोड़|हजार) में)(?![^ ])"
)
_FACTOR = re.compile(rf"\b(?:{vocabulary.FACTOR.source}) (?!1(?: 0+)?(?: [^\d]|$))\d")
_NO_FACTOR = answer("multiplier", 1, _("Take the figures as they are"))


def check_titles(
    titles: list[str], heading: Heading, unit: FileUnit, options: Options, *, has_factor: bool
) -> None:
    sought, label = heading.sought, heading.label
    is_bare = (options.kind == REGISTER or vocabulary.ADVANCE.are_in(label)) and not has_factor
    for title in () if options.multiplier or sought.is_intensive else (*titles, label):
        if not sought.is_electricity:
            is_scaled = sought.is_scaled(label) if title is label else _SCALE.search(words(title))
            is_scaled = is_scaled and not sought.is_price_or_share(title)
        else:
            is_scaled = _SCALE.search(words(title))
            is_scaled = is_scaled and unit.scale < 1 and not (unit_in(title) or is_price_or_share(title))
            is_scaled = is_scaled or bool(
                (own := unit_in(title)) and own.equals(unit) and sought.is_scaled(title)
            )
        if is_scaled or (is_bare and _FACTOR.search(words(title))):
            doubt = _('may need multiplying, as "{title}" says. Give the factor, or 1 for none.')
            _ask(heading, doubt.format(title=excerpt(title)))


def check_formats(
    heading: Heading, notes: list[CellNote], grid: Grid, options: Options, doubts: Doubts
) -> None:
    scaled = [note for note in notes if note.kind == "scaled"]
    for note in scaled:
        stored, factor = excerpt(grid.cell(note.row - 1, note.column)), f"{note.factor:f}"
        doubt = _('has a cell format that scales its numbers: row {row} holds {stored}, and shows "{shown}".')
        doubt = doubt.format(row=note.row, stored=stored, shown=note.shown)
        if not options.multiplier:
            doubt += " " + _(
                "Give the factor {factor} to count what is shown, or 1 to count what is held."
            ).format(factor=factor)
            _ask(heading, doubt, answer("multiplier", factor, _("Count what the sheet shows")))
        elif len({each.factor for each in scaled}) > 1 or options.multiplier not in (1, note.factor):
            way_out = _("If the factor given is for the numbers that are held, keep row {row}.")
            doubts.ask(Problem(f'"{heading.name}" ' + doubt, note.row, heading.name), way_out)


def check_factor(heading: Heading, headings: list[Heading], options: Options) -> None:
    """On a joint meter reading, the difference of two readings is not yet the energy."""
    column = factor_among(headings)
    ratio = next((each for each in headings if vocabulary.RATIO.are_in(each.name)), None)
    if ratio and not column and options.kind == REGISTER and not options.multiplier:
        _ask(
            heading,
            _('may need multiplying by "{ratio}". Give the factor, or 1 for none.').format(ratio=ratio.name),
        )
    factors = set(_numbers(column)) if column and options.kind != REGISTER else set()
    if not column or factors <= {1}:
        return
    is_multiplied = _is_multiplied(_numbers(heading), headings, factors - {1})
    if is_multiplied and options.multiplier not in (None, 1):
        _ask(heading, _("already includes the file's multiplying factor. Give none."))
    if options.multiplier not in (None, 1) and len(factors) > 1:
        doubt = _('cannot take one factor, as "{column}" changes. Read the closing readings as a register.')
        _ask(heading, doubt.format(column=column.name))
    if not is_multiplied and not options.multiplier:
        only = [answer("multiplier", each, _("Multiply by {factor}").format(factor=each)) for each in factors]
        doubt = _("may not include the file's multiplying factor. Give the factor, or 1 if it does.")
        _ask(heading, doubt, *(only if len(only) == 1 else []))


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


def _ask(heading: Heading, doubt: str, *answers: dict[str, str]) -> None:
    raise question(f'"{heading.name}" ' + doubt, "multiplier", [*answers, _NO_FACTOR], heading.name)
