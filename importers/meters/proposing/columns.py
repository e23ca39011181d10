"""Which column holds the energy, in what unit, and which columns beside it bear on a register."""

import re
from dataclasses import dataclass
from functools import cached_property

from importers.errors import FileRefused, Problem
from importers.meters import vocabulary
from importers.meters.cells import WHEN, CellContent
from importers.meters.header import Heading
from importers.meters.numerals import POINT, is_blank, numeral_in
from importers.meters.options import NO_WEIGHT, REGISTER, Options
from importers.meters.quantities import FRACTION, NUMBER, Amount, Quantity
from importers.meters.units import FileUnit
from importers.rows import Row, RowBatch, rows_of
from importers.text import excerpt, listing, tidy, words
from phrases import _, joined

# Joins the cells that a row contributes, so that a row is kept as one short text.
BETWEEN_CELLS = "\x1f"
MOST_NAMED = 3
# "Units" is also a loose word for energy, and "fraction" for a percentage. They yield to the person's answer.
_LOOSE = ("units", FRACTION, NUMBER)
_STATES_UNIT = re.compile(
    r"(?:\b(?:figures|values|readings|energy|generation|quantit(?:y|ies)|volumes?)(?: are)? in"
    r"|^(?:units?|uom)(?: in)?) (.+)"
)


@dataclass(frozen=True)
class Energy:
    """The column to read, and those that travel with it."""

    heading: Heading
    unit_column: Heading | None = None
    opening: Heading | None = None
    factor: Heading | None = None
    serial: Heading | None = None
    weight: Heading | None = None

    @cached_property
    def companions(self) -> list[Heading]:
        return [
            each for each in (self.unit_column, self.opening, self.factor, self.serial, self.weight) if each
        ]

    def pick(self, row: Row) -> str:
        cell = row[self.heading.index]
        return BETWEEN_CELLS.join(
            [cell.replace(BETWEEN_CELLS, " "), *(row[each.index] for each in self.companions)]
        )

    def pick_all(self, batch: RowBatch) -> list[str]:
        cells = batch.column(self.heading.index)
        if BETWEEN_CELLS in "".join(cells):
            return list(map(self.pick, rows_of([batch])))
        beside = [batch.column(each.index) for each in self.companions]
        return list(map(BETWEEN_CELLS.join, zip(cells, *beside, strict=True))) if beside else cells


def candidates(headings: list[Heading]) -> list[Heading]:
    """The columns that could hold active energy or power."""
    return [heading for heading in headings if _could_be_energy(heading)]


def weights_among(headings: list[Heading]) -> list[Heading]:
    """The columns that could hold the flow in which an intensive quantity was measured."""
    numeric = (each for each in headings if each.holds is CellContent.NUMBER and not each.row_filter)
    return [each for each in numeric if not (_stated_unit(each) or _counts_something_else(each))]


def no_energy_in(headings: list[Heading], sought: Quantity) -> Problem:
    apparent = [heading for heading in headings if heading.holds not in WHEN and _other_kind(heading)]
    if isinstance(sought, Amount):
        advice = _("Give a file with a column that can be read as {unit}.").format(unit=sought.name)
        lacks = [_of_another_kind(each, sought) for each in apparent[:MOST_NAMED]]
        return Problem(
            joined(" ", [*(lacks or [_("No column holds numbers that could be this quantity.")]), advice])
        )
    if apparent:
        return Problem(
            _("The file has only {apparent}. kVAh is not kWh: export the kWh figures.").format(
                apparent=_names(apparent)
            )
        )
    return Problem(_("No column looks like energy. Head the right one with its unit, such as kWh."))


def choose_energy(headings: list[Heading], options: Options) -> Energy:
    imported = _named(options.import_column, headings, "import_column") if options.import_column else None
    others = [heading for heading in headings if heading != imported]
    heading = (
        _named(options.column, headings, "column") if options.column else _only_candidate(others, options)
    )
    if _other_kind(heading) and isinstance(heading.sought, Amount):
        message = _of_another_kind(heading, heading.sought) + " " + _("Choose another column or file.")
        raise FileRefused(Problem(message, column=heading.name, option="column"))
    if _other_kind(heading):
        message = _(
            '"{column}" is apparent or reactive energy, such as kVAh. Choose a column in kWh.'
        ).format(column=heading.name)
        raise FileRefused(Problem(message, column=heading.name, option="column"))
    unit_column = None if _stated_unit(heading) else _unit_column(headings)
    if options.weight_column and options.weight_column != NO_WEIGHT:
        weights = [each for each in weights_among(headings) if each != heading]
        return Energy(heading, unit_column, weight=_named(options.weight_column, weights, "weight_column"))
    if options.kind != REGISTER:
        return Energy(heading, unit_column)
    factor, serial = (
        next((each for each in headings if each != heading and names.are_all_of(each.name)), None)
        for names in (vocabulary.FACTOR, vocabulary.SERIAL)
    )
    serial = serial or next(filter(_numbers_meters, headings), None)
    return Energy(heading, unit_column, opening_for(heading, headings), factor, serial)


def _of_another_kind(heading: Heading, sought: Amount) -> str:
    other = _other_kind(heading)
    return _('"{column}" is in {unit},').format(column=heading.name, unit=other) + " " + sought.why_not(other)


def _numbers_meters(heading: Heading) -> bool:
    """A plain "Serial No." that repeats is a meter's, and not the row's."""
    return vocabulary.NUMBERING.are_all_of(heading.name) and len(set(heading.samples)) < len(heading.samples)


def unit_of(heading: Heading, headings: list[Heading]) -> FileUnit | None:
    """The unit that the file gives a column: in its heading, in its cells, or in a column of units."""
    if unit := _stated_unit(heading):
        return unit
    beside = _unit_column(headings)
    return next(filter(None, map(heading.sought.unit_named, beside.samples)), None) if beside else None


def choose_unit(heading: Heading, headings: list[Heading], titles: list[str], options: Options) -> FileUnit:
    sought = heading.sought
    stated, chosen = unit_of(heading, headings), sought.unit_named(options.unit or "")
    if not stated and not sought.hints_at_unit(heading.label):
        stated = _unit_above(titles, heading)
    if stated and stated.name == "%" and _may_be_fractions(heading):
        if not chosen:
            message = _(
                '"{column}" is headed %, but its values are 1 or less, and a spreadsheet keeps 52% as 0.52. '
                "Choose its unit: {fraction} if 0.52 means 52%, and otherwise %."
            ).format(column=heading.name, fraction=FRACTION)
            raise FileRefused(Problem(message, column=heading.name, option="unit"))
        stated = None
    if stated and chosen and stated.name not in _LOOSE and not stated.equals(chosen):
        message = _('The file gives "{column}" in {stated}, not {chosen}. Choose {stated}.').format(
            column=heading.name, stated=stated.name, chosen=chosen.name
        )
        raise FileRefused(Problem(message, column=heading.name, value=options.unit, option="unit"))
    if unit := chosen or stated:
        return unit
    message = _('The file does not say what unit "{column}" is in. Choose its unit.').format(
        column=heading.name
    )
    raise FileRefused(Problem(message, column=heading.name, option="unit"))


def _may_be_fractions(heading: Heading) -> bool:
    numerals = [numeral for numeral in map(numeral_in, heading.samples) if numeral]
    values = [value for each in numerals if (value := each.value(heading.mark or POINT)) and not each.unit]
    return 2 * sum(abs(value) <= 1 for value in values) > len(values)


def _unit_above(titles: list[str], heading: Heading) -> FileUnit | None:
    """From a title such as `All figures in MWh`."""
    sought = heading.sought
    named = [match[1] for title in titles if (match := _STATES_UNIT.search(words(title)))]
    other = sought.other_kind_in(named[0]) if len(named) == 1 and sought.is_unit(named[0]) else ""
    if other and isinstance(sought, Amount) and not sought.is_intensive:
        message = _("The file's figures are in {unit},").format(unit=other) + " " + sought.why_not(other)
        raise FileRefused(Problem(message, column=heading.name, option="column"))
    stated = set(map(sought.unit_named, named))
    unit = stated.pop() if len(stated) == 1 else None
    # "Generation in MW" is often said loosely of energy.
    return unit if unit and not unit.is_power else None


def _stated_unit(heading: Heading) -> FileUnit | None:
    units = [heading.sought.unit_named(text) for text in _units_in_cells(heading)]
    return heading.sought.unit_in(heading.label) or (units[0] if units and all(units) else None)


def _units_in_cells(heading: Heading) -> list[str]:
    return [numeral.unit for numeral in map(numeral_in, heading.samples[:10]) if numeral]


def _unit_column(headings: list[Heading]) -> Heading | None:
    texts = [heading for heading in headings if heading.holds is CellContent.TEXT]
    return next((each for each in texts if each.sought.is_unit(each.samples[0])), None)


def _other_kind(heading: Heading) -> str:
    """Its unit, if that cannot be turned into the one sought: kVAh for MWh, or SCM for Nm3."""
    others = list(map(heading.sought.other_kind_in, _units_in_cells(heading)))
    return heading.sought.other_kind_in(heading.label) or (others[0] if others and all(others) else "")


def _could_be_energy(heading: Heading) -> bool:
    label, sought = heading.label, heading.sought
    if heading.holds in WHEN or _other_kind(heading) or sought.is_price_or_share(label):
        return False
    if heading.holds is CellContent.TEXT:
        return bool(sought.unit_in(label)) and not vocabulary.UNIT.are_all_of(label)
    return bool(sought.unit_in(label) or ((label or heading.samples) and not _counts_something_else(heading)))


def _counts_something_else(heading: Heading) -> bool:
    others = vocabulary.NOT_ENERGY if heading.sought.is_electricity else vocabulary.NO_QUANTITY
    whole = (vocabulary.FACTOR, vocabulary.BLOCK, vocabulary.YEAR, vocabulary.WHEN)
    return others.are_in(heading.label) or any(names.are_all_of(heading.label) for names in whole)


def _only_candidate(headings: list[Heading], options: Options) -> Heading:
    possible = _without_parts(candidates(headings))
    openings = [opening_for(heading, headings) for heading in possible]
    possible = [heading for heading in possible if heading not in openings]
    with_unit = [(heading, unit) for heading in possible if (unit := _stated_unit(heading))]
    likeliest = (
        [heading for heading, unit in with_unit if not unit.is_power]
        or [heading for heading in possible if not all(map(is_blank, heading.samples))]
        or possible
    )
    likeliest += [each for each in possible if each not in likeliest and _is_rival(each)]
    if not options.sought.is_electricity:
        # No word tells methane from oxygen, or the flare's gas from the engine's.
        likeliest = [heading for heading in possible if not all(map(is_blank, heading.samples))] or possible
    # A bill gives its readings, and the energy that it works out from them.
    closings = [each for each in likeliest if opening_for(each, headings)]
    if (
        len(closings) == 1
        and len(likeliest) == 2
        and any(_is_worked_out(each, closings[0]) for each in likeliest)
    ):
        likeliest = [each for each in likeliest if (each in closings) == (options.kind == REGISTER)]
    if len(likeliest) == 1:
        return likeliest[0]
    if not likeliest:
        raise FileRefused(no_energy_in(headings, options.sought))
    message = _("Several columns could be the {what}: {likeliest}. Choose one.").format(
        what=options.sought.noun, likeliest=_names(likeliest)
    )
    raise FileRefused(Problem(message, option="column"))


def _without_parts(headings: list[Heading]) -> list[Heading]:
    """Where zones are offered added together, that is what is meant."""
    added = {each.index for each in headings if each.row_filter and each.row_filter.zones}
    return [
        each for each in headings if each.index not in added or (each.row_filter and each.row_filter.zones)
    ]


def _is_worked_out(heading: Heading, closing: Heading) -> bool:
    """Named as the energy, and not as that of the other direction."""
    others = (vocabulary.EXPORT, vocabulary.CLOSING, vocabulary.CUMULATIVE, vocabulary.ADVANCE)
    is_plain = not any(names.are_in(heading.label) for names in others)
    return (
        is_plain and vocabulary.CONSUMED.are_in(heading.label) and not vocabulary.EXPORT.are_in(closing.label)
    )


def _is_rival(heading: Heading) -> bool:
    label = heading.label
    is_something_else = (
        heading.sought.unit_in(label) or vocabulary.CLOSING.are_in(label) or vocabulary.TIME.are_in(label)
    )
    return heading.holds is CellContent.NUMBER and vocabulary.RIVAL.are_in(label) and not is_something_else


def _named(name: str, headings: list[Heading], option: str) -> Heading:
    """By its exact name, or else whatever its letter case, spaces and brackets, or without its unit."""
    for form in (tidy, _letters):
        found = _without_parts(
            [each for each in headings if form(name) in (form(each.name), form(each.label))]
        )
        if len(found) == 1:
            return found[0]
    found = found or _without_parts(
        [each for each in headings if _is_with_unit(each.label, name, each.sought)]
    )
    if len(found) == 1:
        return found[0]
    fault = _("More than one column is") if found else _("No column of values is")
    offered = headings if option == "weight_column" else candidates(headings)
    choices = _names(found or offered or headings) or NO_WEIGHT
    message = _('{fault} called "{name}". Choose from {choices}.').format(
        fault=fault, name=excerpt(name), choices=choices
    )
    raise FileRefused(Problem(message, value=name, option=option))


def _is_with_unit(label: str, name: str, sought: Quantity) -> bool:
    before, match, after = f" {words(label)} ".partition(f" {words(name)} ")
    is_unit = sought.unit_named if sought.is_electricity else sought.is_unit
    return bool(match and is_unit(f"{before} {after}"))


def _letters(name: str) -> str:
    return words(name).replace(" ", "").replace("/", "")


def opening_for(closing: Heading, headings: list[Heading]) -> Heading | None:
    if not vocabulary.CLOSING.are_in(closing.label):
        return None
    rest = vocabulary.CLOSING.struck_from(closing.label)
    alike = [heading for heading in headings if heading.row_filter == closing.row_filter]
    openings = [heading for heading in alike if vocabulary.OPENING.are_in(heading.label)]
    rests = [vocabulary.OPENING.struck_from(each.label) for each in openings]
    same = [each for each, other in zip(openings, rests, strict=True) if other == rest]
    # Often only one of the two names the unit.
    nearly = [
        each
        for each, other in zip(openings, rests, strict=True)
        if any(
            _is_with_unit(f"x {one}", f"x {two}", closing.sought)
            for one, two in ((rest, other), (other, rest))
        )
    ]
    return next(iter(same or nearly), None)


def _names(headings: list[Heading]) -> str:
    return listing([f'"{heading.name}"' for heading in headings], most=20)
