"""The unit of a column, as its heading, its cells, their format or a title gives it."""

import re

from importers.meters import vocabulary
from importers.meters.cells import CellContent
from importers.meters.grid import Array, Grid
from importers.meters.notes import choices, question
from importers.meters.numerals import POINT, is_blank, numeral_in
from importers.meters.options import Options
from importers.meters.proposing.columns import holds_units, refuse_other_kind, stated_unit
from importers.meters.proposing.header import Header, Heading
from importers.meters.quantities import FRACTION, NUMBER
from importers.meters.reading.figures import unit_in_cell
from importers.meters.units import FileUnit, foreign_unit_in, is_apparent, unit_in
from importers.rows import CellNote
from importers.text import excerpt, words
from phrases import _

# "Units" is also a loose word for energy, and "fraction" for a percentage. They yield to the person's answer.
_LOOSE = ("units", FRACTION, NUMBER)
_STATES_UNIT = re.compile(
    r"(?:\b(?:figures|values|readings|energy|generation|quantit(?:y|ies)|volumes?)(?: are)? in"
    r"|^(?:units?|uom)(?: in)?) (.+)"
)
_SAID_LOOSELY = vocabulary.Words("(?:energy|generation) in")
_HEADS_UNITS = vocabulary.Words("(?:[^ ]+ )?(?:units|uom)|units? of measure(?:ment)?")


def units_beside(heading: Heading, headings: list[Heading]) -> Heading | None:
    """The nearest column of units, where one to the right comes first."""
    found = [
        each
        for each in headings
        if each is not heading
        and each.holds is CellContent.TEXT
        and (
            holds_units(each)
            or _HEADS_UNITS.are_all_of(each.label)
            or foreign_unit_in(f"({each.samples[0]})")
        )
    ]
    nearest = min(found, key=lambda each: abs(each.index - heading.index - 0.25), default=None)
    own = stated_unit(heading)
    # Beside a column that names its own unit, it may well belong to another column.
    if nearest and own and own.name not in _LOOSE and nearest.index != heading.index + 1:
        return nearest if sum(each.holds is CellContent.NUMBER for each in headings) == 1 else None
    return nearest


def unit_of(heading: Heading, headings: list[Heading]) -> FileUnit | None:
    beside = units_beside(heading, headings)
    return stated_unit(heading) or (unit_in_cell(beside.samples[0], heading.sought) if beside else None)


def choose_unit(
    grid: Grid, rows: Array, heading: Heading, header: Header, formats: list[CellNote], options: Options
) -> tuple[FileUnit, Heading | None]:
    """With the column that gives each row's own unit, if there is one to go by."""
    sought, name = heading.sought, heading.name
    chosen, stated = sought.unit_named(options.unit or ""), stated_unit(heading)
    beside = units_beside(heading, header.headings)
    cells = (grid.cell(int(place), beside.index) for place in rows.nonzero()[0]) if beside else ()
    cell = next((each for each in cells if not is_blank(each)), "")
    in_rows = _unit_said(cell, heading)
    if cell and not in_rows and not chosen and not stated:
        message = _('"{column}" is in "{unit}", which is not a unit that is known. Choose its unit.')
        raise question(
            message.format(column=name, unit=excerpt(cell)), "unit", choices("unit", sought.unit_names), name
        )
    if not stated and sought.is_electricity:
        _refuse_foreign(heading, foreign_unit_in(heading.label))
    if in_rows and (not stated or stated.name in _LOOSE):
        stated = in_rows
    if not stated and not sought.hints_at_unit(heading.label):
        stated = _unit_above(header.titles, heading)
    others = [(cell, in_rows)] if in_rows else []
    others += [
        (note.shown, unit) for note in formats if note.unit and (unit := _unit_said(note.unit, heading))
    ]
    if sought.is_electricity and (not stated or stated.name == "units"):
        others += _in_titles(header.titles, heading, stated)
    if differing := [(text, unit) for text, unit in others if not (stated and stated.equals(unit))]:
        offered = [unit for unit in (stated, *(unit for __, unit in differing)) if unit]
        if not (chosen and (not stated or stated.name in _LOOSE or any(map(chosen.equals, offered)))):
            message = _(
                '"{column}" may be in {unit}, as "{text}" shows, unlike its heading. Choose its unit.'
            )
            message = message.format(column=name, unit=differing[0][1].name, text=excerpt(differing[0][0]))
            raise question(
                message, "unit", choices("unit", dict.fromkeys(unit.name for unit in offered)), name
            )
        stated = None
    unit = _agreed(heading, stated, chosen)
    return unit, beside if in_rows and (in_rows.equals(unit) or in_rows is stated) else None


def _unit_said(text: str, heading: Heading) -> FileUnit | None:
    """By a cell beside the values, or by their format. One of another kind is refused."""
    unit = unit_in_cell(text, heading.sought)
    if not unit:
        refuse_other_kind(heading, heading.sought.other_kind_in(text))
        _refuse_foreign(heading, foreign_unit_in(f"({text.strip()})"))
    return unit


def _refuse_foreign(heading: Heading, unit: str) -> None:
    if unit:
        message = _(
            '"{column}" is in {unit}, which cannot be turned into {sought}. Choose another column or file.'
        )
        raise question(
            message.format(column=heading.name, unit=unit, sought=heading.sought.name),
            "column",
            (),
            heading.name,
        )


def _in_titles(titles: list[str], heading: Heading, stated: FileUnit | None) -> list[tuple[str, FileUnit]]:
    """Over a column that names no unit of its own, or only "units"."""
    for title in titles:
        if "vah" in words(title) and is_apparent(title) and "wh" not in words(title):
            message = _('"{column}" may be in kVAh, as "{title}" says. If it is in kWh, head it so.')
            raise question(
                message.format(column=heading.name, title=excerpt(title)), "column", column=heading.name
            )
    named = [(title, unit) for title in titles if (unit := unit_in(title)) and not unit.is_power]
    return named if stated else []


def _agreed(heading: Heading, stated: FileUnit | None, chosen: FileUnit | None) -> FileUnit:
    name = heading.name
    if stated and stated.name == "%" and _may_be_fractions(heading):
        if not chosen:
            message = _(
                '"{column}" is headed %, but its values are 1 or less, and a spreadsheet keeps 52% as 0.52. '
                "Choose its unit: {fraction} if 0.52 means 52%, and otherwise %."
            )
            raise question(
                message.format(column=name, fraction=FRACTION), "unit", choices("unit", (FRACTION, "%")), name
            )
        stated = None
    if stated and chosen and stated.name == f"{chosen.name}/day":
        return stated
    if stated and chosen and stated.name not in _LOOSE and not stated.equals(chosen):
        message = _('The file gives "{column}" in {stated}, not {chosen}. Choose {stated}.')
        message = message.format(column=name, stated=stated.name, chosen=chosen.name)
        raise question(message, "unit", choices("unit", [stated.name]), name)
    if unit := chosen or stated:
        return unit
    message = _('The file does not say what unit "{column}" is in. Choose its unit.')
    raise question(message.format(column=name), "unit", choices("unit", heading.sought.unit_names), name)


def _may_be_fractions(heading: Heading) -> bool:
    numerals = [numeral for numeral in map(numeral_in, heading.samples) if numeral]
    values = [value for each in numerals if (value := each.value(heading.mark or POINT)) and not each.unit]
    return 2 * sum(abs(value) <= 1 for value in values) > len(values)


def _unit_above(titles: list[str], heading: Heading) -> FileUnit | None:
    """From a title such as `All figures in MWh`."""
    sought = heading.sought
    named = [match[1] for title in titles if (match := _STATES_UNIT.search(words(title)))]
    other = sought.other_kind_in(named[0]) if len(named) == 1 and sought.is_unit(named[0]) else ""
    if other and not sought.is_electricity and not sought.is_intensive:
        message = _("The file's figures are in {unit},").format(unit=other) + " " + sought.why_not(other)
        raise question(message, "column", column=heading.name)
    stated = set(map(sought.unit_named, named))
    unit = stated.pop() if len(stated) == 1 else None
    # "Generation in MW" is often said loosely of energy.
    return None if unit and unit.is_power and any(map(_SAID_LOOSELY.are_in, titles)) else unit
