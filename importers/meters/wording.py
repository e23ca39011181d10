"""Saying how a file was read: in whole sentences, and as the options that would read it so again."""

from decimal import Decimal

from importers.meters.clocks import INDIAN_OFFSET, MINUTE, zone_name
from importers.meters.exact import plain
from importers.meters.mapping import Mapping
from importers.meters.notes import quoted
from importers.meters.numerals import POINT
from importers.meters.options import DAILY_REGISTER, END, INTERVAL, NO_TIME, REGISTER, Options
from importers.meters.proposer import Proposer
from importers.meters.proposing.timing import name_of
from importers.text import listing
from phrases import _

_KINDS = {
    INTERVAL: _('"{column}" gives each row\'s own figure, in {unit}.'),
    REGISTER: _('"{column}" is a cumulative register, in {unit}, whose advances are counted.'),
    DAILY_REGISTER: _('"{column}" is a counter that starts afresh each day, in {unit}.'),
}
_ANSWERS = {
    "date_column": _('The dates were chosen as those of "{value}".'),
    "time_column": _("The column of times was given as {value}."),
    "date": _("The file's date was given as {value}."),
    "date_order": _("The order of day and month was given as {value}."),
    "zone": _("The zone of the times was given as {value}."),
    "stamps": _("Each time was said to mark the {value} of its interval."),
    "step_minutes": _("Each row was said to last {value} minutes."),
    "header_row": _("The header was said to end at row {value}."),
    "decimal": _("The decimal mark was given as a {value}."),
    "unit": _("The unit was given as {value}."),
    "kind": _("The kind of values was given as {value}."),
    "multiplier": _("The multiplying factor was given as {value}."),
    "where": _("Only the rows with {value} were chosen."),
    "sum": _("The rows of several machines or sites were said to add up."),
    "skip_row": _("Counted as missing, by choice: row {value}."),
    "new_meter_row": _("A new meter was said to start at row {value}."),
}


def given(options: Options) -> dict[str, str]:
    """Spelt as the command line takes them. Several rows are parted by commas, and conditions by lines."""
    spelt = {}
    for name in (*_ANSWERS, "sheet", "column", "import_column", "weight_column", "keep_row"):
        match getattr(options, name):
            case None | False | "" | []:
                continue
            case True:
                spelt[name] = "yes"
            case [*several]:
                spelt[name] = ("\n" if name == "where" else ", ").join(map(str, several))
            case value:
                spelt[name] = f"{value:f}" if isinstance(value, Decimal) else str(value)
    return spelt


def proposed(proposer: Proposer) -> dict[str, str]:
    """As far as it is settled."""
    shape, when, calendar, mapping = proposer.shape, proposer.when, proposer.calendar, proposer.mapping
    found = {
        "sheet": proposer.sheet.name,
        "header_row": str(shape.header_row) if shape else None,
        "column": proposer.name,
        "unit": proposer.measure.unit.name if proposer.measure else None,
    }
    if when:
        found["date_column"] = name_of(when) if when.days else None
        found["time_column"] = when.times[0].name if when.times else NO_TIME
    if when and calendar:
        found["date_order"] = calendar.order if calendar.has_order else None
        found["zone"] = zone_name(calendar.zone) if when.times else None
    if mapping:
        found["decimal"] = "point" if mapping.measure.mark == POINT else "comma"
    if mapping and proposer.spans:
        found["stamps"] = mapping.cadence.stamps
        found["kind"] = None if proposer.is_kind_unsure else mapping.kind
    return {option: value for option, value in found.items() if value is not None}


def answers(proposer: Proposer) -> list[str]:
    """What a person said, for the verifier."""
    spelt = given(proposer.options)
    if where := proposer.selection.where:
        spelt["where"] = ", ".join(f"{column.name}={value}" for column, value in where)
    said = [_ANSWERS[name].format(value=spelt[name]) for name in _ANSWERS if name in spelt]
    return said + proposer.notes.doubts.warnings()


def how_read(mapping: Mapping) -> list[str]:
    measure, selection = mapping.measure, mapping.selection
    said = [_of_shape(mapping), *_of_times(mapping)]
    said.append(_KINDS[mapping.kind].format(column=measure.column.name, unit=measure.unit.name))
    if measure.unit.is_power:
        said.append(_("Each figure is multiplied by the time that its row lasts."))
    beside = (
        (measure.unit_column, _('"{column}" gives the unit of each row.')),
        (measure.opening, _('"{column}" gives each row\'s opening reading.')),
        (
            measure.factor and not mapping.multiplier and measure.factor,
            _('Each advance is multiplied by "{column}".'),
        ),
        (measure.serial, _('"{column}" shows where the meter changes.')),
    )
    said += [sentence.format(column=column.name) for column, sentence in beside if column]
    if mapping.multiplier not in (None, 1) and mapping.multiplier:
        said.append(
            _("Every figure is multiplied by {factor}.").format(factor=f"{plain(mapping.multiplier):,f}")
        )
    if measure.mark != POINT:
        said.append(_("The decimal mark is a comma."))
    for column in dict(selection.where):
        values = quoted(value for each, value in selection.where if each == column)
        said.append(
            _('Only the rows with {values} under "{column}" are read.').format(
                values=values, column=column.name
            )
        )
    if selection.labels:
        said.append(
            _("The rows for each {labels} are added together.").format(
                labels=quoted(e.name for e in selection.labels)
            )
        )
    elif selection.is_summed:
        said.append(_("The rows of several machines or sites are added together."))
    return said


def _of_shape(mapping: Mapping) -> str:
    shape = mapping.shape
    if shape.kind == "dump":
        return _("The file is a special energy meter's dump, with a signed figure for each block.")
    if shape.kind == "across":
        said = _('Row {row} has a column for each time or date, from "{first}" to "{last}".')
        return said.format(row=shape.header_row, first=shape.across[0][1], last=shape.across[-1][1])
    return (
        _("The header ends at row {row}.").format(row=shape.header_row)
        if shape.header_row
        else _("The file has no header.")
    )


def _of_times(mapping: Mapping) -> list[str]:
    when, calendar, cadence = mapping.when, mapping.calendar, mapping.cadence
    days, times = (quoted(each.name for each in columns) for columns in (when.days, when.times))
    said = [
        _("The dates are in {columns}.").format(columns=days)
        if days
        else _("Every row is for {date}.").format(date=when.date)
    ]
    if calendar.has_order:
        said.append(
            _("The day comes before the month.")
            if calendar.order == "dmy"
            else _("The month comes before the day.")
        )
    if calendar.is_1904:
        said.append(_("The workbook counts its days from 1904."))
    if times:
        said.append(_("The times are in {columns}.").format(columns=times))
    if calendar.zone != INDIAN_OFFSET:
        said.append(
            _("They are in {zone}, and are turned into Indian time.").format(zone=zone_name(calendar.zone))
        )
    if cadence.within_days:
        steps = dict.fromkeys([step for __, step in cadence.later_steps] or [cadence.step])
        step = (
            _("The step is {minutes} minutes, and a time marks its end.")
            if cadence.stamps == END
            else _("The step is {minutes} minutes.")
        )
        said.append(step.format(minutes=listing([f"{each / MINUTE:g}" for each in steps])))
    elif cadence.days > 1:
        edge = _("last") if cadence.stamps == END else _("first")
        said.append(
            _("Each date is the {edge} of its row's {days} days.").format(edge=edge, days=cadence.days)
        )
    elif cadence.is_monthly:
        said.append(_("Each date stands for its month."))
    elif cadence.stamps == END and mapping.kind != REGISTER:
        said.append(_("Each row is for the day that ends at its date and time."))
    if cadence.slack:
        said.append(
            _("A time up to {seconds} seconds off the step is moved onto it.").format(seconds=cadence.slack)
        )
    return said
