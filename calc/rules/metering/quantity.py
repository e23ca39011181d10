"""A quantity: a stated total, readings, several meters combined, or a rate of production."""

import unicodedata
from dataclasses import replace

from calc.figures import Expression, Figure, derive, lowest, total
from calc.metering_policy import Use
from calc.parsing.case import Case
from calc.parsing.fields import Field
from calc.parsing.measures import Measure
from calc.parsing.refusals import each, gather, refuse_any
from calc.rules.metering.bills.records import BillKind
from calc.rules.metering.channel import Channel
from calc.rules.metering.metered import count_readings
from calc.units import LONGEST_UNIT
from phrases import _

_UNITS = "units"


def read_quantity(field: Field, measure: Measure, case: Case, use: Use) -> Figure:
    if not field.is_group:
        return field.figure(measure)
    # Export and import share an owner, so their steps are told apart by the quantity's name.
    channel = Channel(field.part(measure.name), measure.topic, case, use, unit=measure.unit)
    return derive(
        field.label(measure.name), measure.symbol, _worked_out(channel), measure.unit, measure.topic
    )


def _worked_out(channel: Channel) -> Expression:
    field = channel.field
    is_combined = field["add"].given or field["subtract"].given
    is_produced = field["mwh_per_unit"].given or field["units"].given
    if field["readings"].given + is_combined + is_produced > 1:
        raise field.refusal(
            _(
                "Give this quantity in one way only: as readings, as meters added and subtracted, or "
                "from production."
            ),
            channel.topic,
        )
    if not (is_combined or is_produced):
        return count_readings(channel).total
    # Ignoring a bill would pass over a limit.
    message = _("A bill is held against one meter's readings. Give it beside them.")
    refuse_any(field[kind].problem(message, channel.topic) for kind in BillKind if field[kind].items())
    return _combined(channel) if is_combined else _from_production(channel)


def _combined(channel: Channel) -> Expression:
    added, subtracted, _checked = gather(
        lambda: _parts(channel, subtracted=False),
        lambda: _parts(channel, subtracted=True),
        lambda: _refuse_shared_meter(channel),
    )
    net = total(added) - total(subtracted) if subtracted else total(added)
    if net.value < 0 and channel.use is not Use.LEAKAGE:
        raise channel.field.refusal(
            _(
                "The meters subtracted come to {excess} more than the meters added. Check their "
                "readings, and which meter is subtracted from which."
            ).format(excess=channel.in_words(-net.value)),
            channel.topic,
        )
    return net


def _refuse_shared_meter(channel: Channel) -> None:
    """Ignoring it would pass over a late calibration."""
    message = _(
        "Each meter added or subtracted has its own calibrations. Give this record with its readings."
    )
    records = (channel.field["meter"], channel.field["meters"])
    refuse_any(record.problem(message, channel.topic) for record in records if record.given)


def _parts(whole: Channel, *, subtracted: bool) -> list[Figure]:
    listed = whole.field["subtract" if subtracted else "add"]
    if not subtracted and not listed.items():
        raise listed.refusal(_("Give at least one meter to add."), whole.topic)
    name = "subtracted" if subtracted else "added"
    within = replace(whole, is_subtracted=subtracted, part_of=whole.field.path)
    parts = (
        replace(within, field=item.part(f"{name} quantity {number}"))
        for number, item in enumerate(listed.items(), 1)
    )
    return each(parts, lambda part: _part(part, name))


def _part(part: Channel, symbol: str) -> Figure:
    if part.field.is_group:
        return part.step("total", symbol, count_readings(part).total)
    return part.field.figure(part.measure("total", symbol))


def _one_name(text: str) -> str:
    """The entity's own words for its product, in which / and * must not be read as arithmetic."""
    plain = unicodedata.normalize("NFKC", text[:LONGEST_UNIT])
    return " ".join(plain.replace("/", " per ").replace("*", "×").split()) or _UNITS


def _from_production(channel: Channel) -> Expression:
    field, topic = channel.field, channel.topic
    if channel.use is not Use.BASELINE:
        raise field.refusal(
            _("Only baseline consumption can be worked out from production. Give meter readings here."), topic
        )
    unit = _one_name(field["unit_name"].text())
    cap = Measure(_("most production that may count"), "max_units", unit, topic)
    rate, produced, most = gather(
        lambda: field["mwh_per_unit"].figure(
            Measure(
                _("consumption per unit made"),
                "SEC",
                f"{channel.unit}/{'unit' if unit == _UNITS else unit}",
                topic,
            )
        ),
        lambda: field["units"].figure(Measure("production", "units", unit, topic)),
        lambda: field["max_units"].figure(cap) if field["max_units"].given else None,
    )
    return rate * (produced if most is None else lowest([produced, most]))
