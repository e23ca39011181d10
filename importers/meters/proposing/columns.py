"""Which column holds the values, and which columns beside it bear on a register."""

from importers.errors import FileRefused, Problem
from importers.meters import vocabulary
from importers.meters.cells import WHEN, CellContent
from importers.meters.notes import choices, question, quoted
from importers.meters.numerals import numeral_in
from importers.meters.options import NO_WEIGHT, REGISTER, Options
from importers.meters.proposing.header import Heading
from importers.meters.quantities import Quantity
from importers.meters.reading.figures import unit_in_cell
from importers.meters.units import FileUnit
from importers.text import excerpt, tidy, words
from phrases import _, joined

MOST_NAMED = 3


def candidates(headings: list[Heading]) -> list[Heading]:
    """The columns that could hold active energy or power."""
    return [heading for heading in headings if _could_be_energy(heading)]


def weights_among(headings: list[Heading]) -> list[Heading]:
    """The columns that could hold the flow in which an intensive quantity was measured."""
    numeric = (each for each in headings if each.holds is CellContent.NUMBER)
    return [each for each in numeric if not (stated_unit(each) or _counts_something_else(each))]


def no_energy_in(headings: list[Heading], sought: Quantity) -> Problem:
    apparent = [heading for heading in headings if heading.holds not in WHEN and _other_kind(heading)]
    if not sought.is_electricity:
        advice = _("Give a file with a column that can be read as {unit}.").format(unit=sought.name)
        lacks = [_of_another_kind(each, _other_kind(each)) for each in apparent[:MOST_NAMED]]
        return Problem(
            joined(" ", [*(lacks or [_("No column holds numbers that could be this quantity.")]), advice])
        )
    if apparent:
        return Problem(
            _("The file has only {apparent}. kVAh is not kWh: export the kWh figures.").format(
                apparent=quoted(each.name for each in apparent)
            )
        )
    return Problem(_("No column looks like energy. Head the right one with its unit, such as kWh."))


def choose_column(headings: list[Heading], name: str | None, options: Options) -> Heading:
    imported = called(options.import_column, headings) if options.import_column else []
    others = [each for each in headings if each not in imported]
    heading = named(name, headings, "column") if name else _only_candidate(others, options)
    refuse_other_kind(heading, _other_kind(heading))
    return heading


def refuse_other_kind(heading: Heading, other: str) -> None:
    if other and not heading.sought.is_electricity:
        message = _of_another_kind(heading, other) + " " + _("Choose another column or file.")
        raise question(message, "column", column=heading.name)
    if other:
        message = _('"{column}" is apparent or reactive energy, such as kVAh. Choose a column in kWh.')
        raise question(message.format(column=heading.name), "column", column=heading.name)


def factor_among(headings: list[Heading]) -> Heading | None:
    return next((each for each in headings if vocabulary.FACTOR.are_all_of(each.name)), None)


def serial_among(headings: list[Heading]) -> Heading | None:
    serial = next((each for each in headings if vocabulary.SERIAL.are_all_of(each.name)), None)
    return serial or next(filter(_numbers_meters, headings), None)


def _of_another_kind(heading: Heading, other: str) -> str:
    sought = heading.sought
    return _('"{column}" is in {unit},').format(column=heading.name, unit=other) + " " + sought.why_not(other)


def _numbers_meters(heading: Heading) -> bool:
    """A plain "Serial No." that repeats is a meter's, and not the row's."""
    return vocabulary.NUMBERING.are_all_of(heading.name) and len(set(heading.samples)) < len(heading.samples)


def stated_unit(heading: Heading) -> FileUnit | None:
    units = [heading.sought.unit_named(text) for text in _units_in_cells(heading)]
    return heading.sought.unit_in(heading.label) or (units[0] if units and all(units) else None)


def _units_in_cells(heading: Heading) -> list[str]:
    return [numeral.unit for numeral in map(numeral_in, heading.samples[:10]) if numeral]


def holds_units(heading: Heading) -> bool:
    """As "kWh" or "Export (kWh)" in each row. A label with "MW" or "units" may be a plant's name."""
    sought = heading.sought

    def is_unit(cell: str) -> bool:
        unit = unit_in_cell(cell, sought)
        return sought.is_unit(cell) or bool(unit and not unit.is_power and unit.name != "units")

    is_text = heading.holds is CellContent.TEXT
    return is_text and 2 * sum(map(is_unit, heading.samples[:20])) >= len(heading.samples[:20])


def _other_kind(heading: Heading) -> str:
    """Its unit, if that cannot be turned into the one sought: kVAh for MWh, or SCM for Nm3."""
    others = list(map(heading.sought.other_kind_in, _units_in_cells(heading)))
    return heading.sought.other_kind_in(heading.label) or (others[0] if others and all(others) else "")


def _could_be_energy(heading: Heading) -> bool:
    label, sought = heading.label, heading.sought
    if heading.holds in WHEN or _other_kind(heading) or sought.is_price_or_share(label):
        return False
    if heading.holds is CellContent.TEXT:
        return bool(sought.unit_in(label)) and not (vocabulary.UNIT.are_all_of(label) or holds_units(heading))
    return bool(sought.unit_in(label) or ((label or heading.samples) and not _counts_something_else(heading)))


def _counts_something_else(heading: Heading) -> bool:
    others = vocabulary.NOT_ENERGY if heading.sought.is_electricity else vocabulary.NO_QUANTITY
    whole = (vocabulary.FACTOR, vocabulary.BLOCK, vocabulary.YEAR, vocabulary.WHEN)
    if heading.sought.is_electricity and vocabulary.HOURS_RUN.are_in(heading.label):
        return True
    return others.are_in(heading.label) or any(names.are_all_of(heading.label) for names in whole)


def _only_candidate(headings: list[Heading], options: Options) -> Heading:
    possible = candidates(headings)
    openings = [opening_for(heading, headings) for heading in possible]
    possible = [heading for heading in possible if heading not in openings]
    with_unit = [(heading, unit) for heading in possible if (unit := stated_unit(heading))]
    likeliest = (
        [heading for heading, unit in with_unit if not unit.is_power]
        or [heading for heading in possible if heading.samples]
        or possible
    )
    likeliest += [each for each in possible if each not in likeliest and _is_rival(each)]
    if not options.sought.is_electricity:
        # No word tells methane from oxygen, or the flare's gas from the engine's.
        likeliest = [heading for heading in possible if heading.samples] or possible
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
        what=options.sought.noun, likeliest=quoted(each.name for each in likeliest)
    )
    raise question(message, "column", choices("column", (each.name for each in likeliest)))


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


def named(name: str, headings: list[Heading], option: str) -> Heading:
    found = called(name, headings)
    if len(found) == 1:
        return found[0]
    fault = _("More than one column is") if found else _("No column of values is")
    offered = [each.name for each in found or (option == "column" and candidates(headings)) or headings]
    message = _('{fault} called "{name}". Choose from {choices}.').format(
        fault=fault if found or option in ("column", "weight_column") else _("No column is"),
        name=excerpt(name),
        choices=quoted(offered) or NO_WEIGHT,
    )
    answers = [] if option == "where" else choices(option, offered)
    raise FileRefused(Problem(message, value=name, option=option, answers=answers))


def called(name: str, headings: list[Heading]) -> list[Heading]:
    """By their exact name, or else whatever their letter case, spaces and brackets, or without their unit."""
    for form in (tidy, _letters):
        found = [each for each in headings if form(name) in (form(each.name), form(each.label))]
        if len(found) == 1:
            return found
    return found or [each for each in headings if _is_with_unit(each.label, name, each.sought)]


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
    openings = [heading for heading in headings if vocabulary.OPENING.are_in(heading.label)]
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
