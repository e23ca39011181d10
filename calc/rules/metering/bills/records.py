"""Reads a quantity's whole bills, and the main meter's readings that they are shared among."""

from dataclasses import replace
from enum import StrEnum

from calc.parsing.fields import Field
from calc.parsing.periods import read_period
from calc.parsing.refusals import each, gather, refuse_any
from calc.rules.metering.amounts import AMOUNT, INVOICED
from calc.rules.metering.channel import Channel
from calc.rules.metering.dated_energy import DatedEnergy
from calc.rules.metering.main_reading import MainReading
from calc.rules.metering.schedule import refuse_overlaps
from phrases import _


class BillKind(StrEnum):
    """By its list in the case. An invoice is for the owner's share, and a joint reading for all the meter."""

    INVOICE = "invoices"
    JOINT = "joint_readings"

    @property
    def noun(self) -> str:
        return _("invoice") if self is BillKind.INVOICE else _("joint meter reading")


def read_stretch(channel: Channel, item: Field, name: str, symbol: str) -> DatedEnergy:
    days, mwh = gather(
        lambda: read_period(item["from"], item["to"]),
        lambda: channel.figure(channel.amount_in(item), channel.measure(name, symbol)),
    )
    return DatedEnergy(days, replace(mwh, label=item.label(f"{name}, {days}")))


def refuse_bills_against_negatives(channel: Channel) -> None:
    """A bill is shared in proportion to the readings, which means nothing if some are below 0."""
    field, parameter = channel.field, channel.parameter
    if not (parameter and parameter.may_be_negative and any(field[n].items() for n in ("bills", *BillKind))):
        return
    owners = (field, *field["submitted"].well_formed_items())
    lists = (field["adjacent_readings"], *(owner["readings"] for owner in owners))
    amounts = (
        item[name] for each in lists for item in each.well_formed_items() for name in AMOUNT + INVOICED
    )
    message = _(
        "A bill cannot be shared among readings that are below 0. Remove the bills, and give each reading "
        "its own invoiced quantity."
    )
    refuse_any(
        amount.problem(message, channel.topic)
        for amount in amounts
        if amount.given and amount.number(parameter.request, channel.topic) < 0
    )


def read_bills(channel: Channel, kind: BillKind) -> dict[DatedEnergy, Field]:
    """Each with its place in the case."""
    name = _("quantity on the {bill}").format(bill=kind.noun)
    bills = dict(each(channel.field[kind].items(), lambda i: (read_stretch(channel, i, name, "bill"), i)))
    message = _("The bill for {given} overlaps the one for {latest}. Correct the dates, or remove one.")
    refuse_overlaps(channel, [(bill.days, item) for bill, item in bills.items()], message)
    return bills


def read_main_meter(channel: Channel) -> list[MainReading]:
    """The case's own readings, and those next to it."""

    def adjacent(item: Field) -> MainReading:
        reading = MainReading(channel, item)
        if reading.days.within(channel.case.period):
            raise item.refusal(
                _("The reading for {days} has days in the period, so list it with the period's own.").format(
                    days=reading.days
                ),
                channel.topic,
            )
        return reading

    inside, outside = gather(
        lambda: each(channel.field["readings"].items(), lambda item: MainReading(channel, item)),
        lambda: each(channel.field["adjacent_readings"].items(), adjacent),
    )
    refuse_overlaps(channel, [(reading.days, reading.field) for reading in inside + outside])
    return sorted(inside + outside, key=lambda reading: reading.days)
