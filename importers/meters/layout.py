"""All that must be known of a file before its rows are read."""

from dataclasses import dataclass

from importers.errors import FileRefused, Problem
from importers.meters.columns import Energy, candidates, choose_energy, choose_unit, weights_among
from importers.meters.cumulative import headed_as_register, looks_like_register
from importers.meters.dates import YEARS
from importers.meters.header import Header, Heading, find_header
from importers.meters.labelled_rows import split_by_label
from importers.meters.notes import Warnings
from importers.meters.options import REGISTER, Options
from importers.meters.pivot_tables import PivotTableRefused
from importers.meters.quantities import Quantity
from importers.meters.scales import about_factor, about_titles
from importers.meters.timing import Timing, find_timing
from importers.meters.units import FileUnit
from importers.rows import Row
from importers.text import listing
from phrases import _


@dataclass(frozen=True)
class Layout:
    header: Header
    timing: Timing
    energy: Energy
    unit: FileUnit
    weights: list[Heading]  # the other columns that could weight a mean


def value_columns(header: Header, timing: Timing) -> list[Heading]:
    return split_by_label([each for each in header.headings if each not in timing.headings], header, timing)


def holds_readings(head: list[Row], sought: Quantity) -> bool:
    """Whether these first rows have dates or times, and numbers that could be what is sought."""
    try:
        header = find_header(head, sought)
    except FileRefused as refusal:
        return isinstance(refusal, PivotTableRefused)
    try:
        timing = find_timing(header.headings)
    except FileRefused:
        return True  # it has dates, if too many
    values = value_columns(header, timing)
    # A sheet in another unit is read far enough to say so.
    possible = candidates(values) + [
        each for each in values if not sought.is_electricity and sought.has_unit(each.label)
    ]
    return bool(timing.headings) and any(each.samples or sought.unit_in(each.label) for each in possible)


def find_layout(head: list[Row], options: Options, notes: Warnings) -> Layout:
    """Refuses with every question that can be asked at this point, so that they are answered together."""
    if faults := list(options.faults()):
        raise FileRefused(*faults)
    header = find_header(head, options.sought)
    timing = find_timing(header.headings)
    headings = value_columns(header, timing)
    questions = _about_dates(timing, options)
    try:
        energy = choose_energy(headings, options)
        if options.intensive:
            questions += _about_weight(energy.weight)
        else:
            questions += [] if options.kind else headed_as_register(energy.heading)
            questions += about_factor(energy, headings, options)
        unit = choose_unit(energy.heading, headings, header.titles, options)
        questions += about_titles(header.titles, energy, unit, options)
    except FileRefused as refusal:
        raise FileRefused(*refusal.problems, *questions) from None
    if options.kind == REGISTER and unit.is_power:
        message = (
            _("A register counts energy, and {unit} is power.")
            if options.sought.is_electricity
            else _("A register counts a total, and {unit} is a rate.")
        )
        questions.append(Problem(message.format(unit=unit.name), option="kind"))
    row_filter = energy.heading.row_filter
    if row_filter and row_filter.zones and unit.is_power:
        questions.append(
            Problem(
                _("{unit} is a rate, so zones cannot be added. Choose one.").format(unit=unit.name),
                option="column",
            )
        )
    if questions:
        raise FileRefused(*questions)
    if row_filter and row_filter.zones:
        notes.add(
            _("The rows for {zones} are added together.").format(zones=listing(row_filter.zones, most=10))
        )
    elif row_filter:
        notes.add(_('Only the rows labelled "{label}" were read.').format(label=" ".join(row_filter.label)))
    if options.date and timing.days:
        notes.add(
            _("The file has its own dates, so the date given, {date}, was not used.").format(
                date=options.date
            )
        )
    elif options.date:
        timing = timing.on(options.date)
    weights = (
        [each for each in weights_among(headings) if each != energy.heading] if options.intensive else []
    )
    return Layout(header, timing, energy, unit, weights)


def _about_weight(weight: Heading | None) -> list[Problem]:
    if not (weight and looks_like_register(weight)):
        return []
    message = _(
        '"{column}" is a running total, and not the flow of each row. Choose another column, or none.'
    )
    return [Problem(message.format(column=weight.name), column=weight.name, option="weight_column")]


def _about_dates(timing: Timing, options: Options) -> list[Problem]:
    if not timing.days and not timing.clock:
        return [Problem(_("No column holds dates or times. Add one, with dates such as 2025-04-01."))]
    if not timing.days and not options.date:
        return [
            Problem(_("The file has times of day but no date. Give the date that it is for."), option="date")
        ]
    if not timing.days and options.date and options.date.year not in YEARS:
        return [
            Problem(
                _("{date} is too far off to be the file's date.").format(date=options.date), option="date"
            )
        ]
    return []
