"""The quantity that an invoice is for."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

from importers.deliveries import units
from importers.deliveries.figures import NM3_PER_SCM
from importers.deliveries.units import FuelUnit
from importers.paperwork.finding.document import Document, Mention
from importers.paperwork.finding.entries import Entry
from importers.paperwork.finding.layout import Cell
from importers.paperwork.finding.notation import normalised, plain
from importers.paperwork.results import Found
from phrases import _

_QUANTITY = re.compile(r"\b([qo]ty|quantity|qnty|weight|wt|volume|vol|consumption|consumed|nett?)\b")
_RATE = re.compile(r"\b(rate|price|per|tariff)\b")
_AMOUNT = re.compile(r"\b(amount|amt|value|rs|inr|usd|total|sale|charges?|cost|payable)\b")
_MONEY = re.compile(r"\b(rate|price|per|tariff|amount|amt|value|rs|inr|usd|cost|payable|charges?)\b")
_NOT_DELIVERED = re.compile(
    r"\b(order(ed)?|po|indent(ed)?|contract(ed|ual)?|dcq|allot+ed|allocat\w+|sanctioned|booked|balance|pending"
    r"|gross|tare|laden|unladen|empty|loaded|first|second|capacity|previous|prev|last|cumulative|progressive|ytd"
    r"|till|so far|average|avg|daily|minimum|maximum|min|max|reading|opening|closing|stock|short(age)?|loss"
    r"|deduction|less|tolerance|each|hsn|sac|code|no|nos|number|density|[gn]cv|calorific|percent|dip|pack)\b"
)
_CHARGE = re.compile(
    r"\b(cess|freight|transport\w*|royalty|[csi]?gst|vat|tax|duty|handling|loading|sizing|discount|dmf|nmet"
    r"|insurance|surcharge|charges|margin|tcs)\b"
)
_TOTAL = re.compile(r"\btotal\b")
_BASE = {"t": ("t", 0), "kg": ("t", -3), "kl": ("kl", 0), "l": ("kl", -3), "m3": ("m3", 0)}


class Unsure(Exception):
    """With the reason, for the user."""


@dataclass(frozen=True)
class Quantity:
    entry: Entry
    number: Decimal
    unit: FuelUnit | None
    is_named: bool = False  # as a quantity, and not only followed by a unit
    rate: Decimal | None = None
    working: str = ""  # the invoice's arithmetic that bears it out

    @property
    def size(self) -> tuple[str, Decimal]:
        """In tonnes, kilolitres or cubic metres."""
        name, power = _BASE[self.unit.name] if self.unit else ("", 0)
        return name, self.number.scaleb(power + (self.unit.power if self.unit else 0))

    def found(self, document: Document) -> Found:
        value = self.unit.convert(self.number) if self.unit else self.number
        if self.unit and self.unit.is_standard_gas:
            value *= NM3_PER_SCM
        mention, unit = self.entry.mention, self.unit.name if self.unit else ""
        working = self.working or _('The document states "{text}".').format(text=mention.cell.text)
        label = document.label_of(mention) if mention in document.numbers else mention.key
        return Found(plain(value), unit, mention.place, label, working)


def every_quantity(document: Document) -> list[Found]:
    entries = map(Entry, document.numbers)
    return [Quantity(e, e.mention.number, _unit(e)).found(document) for e in entries if e.mention.number]


def quantity_of(document: Document) -> Quantity:
    entries = [Entry(mention) for mention in (*document.numbers, *_joined_to_units(document))]
    sums = _Arithmetic(entries)
    stated = _without_loads([sums.checked(quantity) for quantity in _stated(entries)])
    stated = [quantity for quantity in stated if quantity.is_named or quantity.working] or stated
    if not (with_unit := [quantity for quantity in stated if quantity.unit]):
        raise Unsure(_("No figure on the invoice is plainly the quantity, with its unit."))
    best = max(with_unit, key=lambda q: (bool(q.rate), bool(q.working), q.entry.mention.is_sure))
    # What is billed by volume may be weighed too. Any other difference is for the user to settle.
    rivals = [q for q in with_unit if not best.rate or q.rate or q.size[0] == best.size[0]]
    if any(q.size != best.size and (q.entry.mention.is_sure or not best.working) for q in rivals):
        raise Unsure(_("The invoice states more than one quantity."))
    if not best.working and not best.is_named:
        raise Unsure(_("No figure on the invoice is plainly the quantity, with its unit."))
    mention = best.entry.mention
    if mention.sheet.page.is_scanned and not best.working and (sums.could_check or not mention.is_sure):
        raise Unsure(_("The scan is not clear enough for the invoice's own sums to bear it out."))
    return best


def _joined_to_units(document: Document) -> Iterator[Mention]:
    """Such as 20.000KL, which a document does not count among its numbers."""
    for sheet in document.sheets:
        for cell in sheet.cells:
            for match in re.finditer(r"(?<![^\s:])(\d[\d,.]*)([A-Za-z]+)(?![\w/-])", cell.text):
                if units.quantity_unit(match[2]):
                    yield Mention("number", sheet, cell, *match.span(1))


def _labels(entry: Entry) -> str:
    """A quantity's column names it, if that has a heading of the trade. Its row then only names the goods."""
    column = normalised(entry.column)
    is_own = _QUANTITY.search(column) or _MONEY.search(column) or _NOT_DELIVERED.search(column)
    row = normalised(entry.row)
    return column if is_own and not _QUANTITY.search(row) else f"{row} {column}"


def _stated(entries: list[Entry]) -> Iterator[Quantity]:
    for entry in entries:
        labels, row, unit = _labels(entry), normalised(entry.row), _unit(entry)
        is_named = bool(_QUANTITY.search(labels) or (unit and units.quantity_unit(entry.column)))
        is_in_label = re.match(r"(?i) ?(°|deg|c\b|%|[.)] |\)?$(?<=\)))", entry.after)
        is_other = _MONEY.search(labels) or _NOT_DELIVERED.search(labels) or _CHARGE.search(row)
        is_each = re.search(r"(?i)\d ?([a-z]+ )?([x×*]|of) ?$", entry.before)
        is_row_number = not entry.to_the_left and entry.to_the_right and not entry.column and not entry.row
        if (is_named or _unit_after(entry)) and not (is_in_label or is_other or is_each or is_row_number):
            number = entry.mention.number or next(iter(entry.mention.other_numbers), None)
            if number and not entry.mention.is_negative:
                yield Quantity(entry, number, unit, is_named)


def _legible(cell: Cell) -> str:
    """Without the words that were read in more than one way, for KL may be KG."""
    return " ".join(w.text for w in cell.words if w.is_sure or not w.other_readings or w.text[0].isdigit())


def _unit_after(entry: Entry) -> FuelUnit | None:
    if entry.after.strip():
        words = re.match(r" ?([A-Za-z][\w.³]*)(?: ([A-Za-z]+))?(?![\w.]* ?/)", entry.after)
        if not words or words[1] not in _legible(entry.mention.cell):
            return None
        return units.quantity_unit(words[0]) or units.quantity_unit(words[1])
    return next((units.quantity_unit(_legible(cell)) for cell in entry.to_the_right[:1]), None)


def _unit(entry: Entry) -> FuelUnit | None:
    label = entry.row if _QUANTITY.search(normalised(entry.row)) else ""
    heading = " ".join(map(_legible, reversed(entry.headings)))
    if units.has_foreign_unit(f"{label} {heading} {entry.after[:12]}"):
        return None
    beside = (units.quantity_unit(_legible(cell)) for cell in entry.to_the_left[-1:])
    named = {_unit_after(entry), *units.quantity_units_in(label), *units.quantity_units_in(heading)} - {None}
    named = named or set(beside)
    return named.pop() if len(named) == 1 else None


class _Arithmetic:
    """Quantity × rate = amount, and gross − tare = net."""

    def __init__(self, entries: list[Entry]) -> None:
        labelled = [(entry, _labels(entry)) for entry in entries if not entry.after.lstrip().startswith("%")]
        rates = [entry for entry, labels in labelled if _RATE.search(labels)]
        amounts = [entry for entry, labels in labelled if _AMOUNT.search(labels)]
        self._rates = list(dict.fromkeys((entry.mention.number, _priced_by(entry)) for entry in rates))
        self._amounts = sorted({number for entry in amounts for number in _readings(entry)})
        self._gross = [e for e, labels in labelled if re.search(r"\bgross\b(?! cal)", labels)]
        self._tares = {n for e, labels in labelled if re.search(r"\btare\b", labels) for n in _readings(e)}
        is_priced = rates and set(amounts) - set(rates)
        self.could_check = bool(is_priced or (self._gross and self._tares))

    def checked(self, quantity: Quantity) -> Quantity:
        """With the reading of it that the sums bear out, if any."""
        for number in (quantity.number, *quantity.entry.mention.other_numbers):
            reading = replace(quantity, number=number)
            if checked := self._priced(reading) or self._weighed(reading):
                return checked
        return quantity

    def _priced(self, quantity: Quantity) -> Quantity | None:
        for rate, per in self._rates:
            priced = quantity if quantity.unit else replace(quantity, unit=per)
            kind, one = Quantity(quantity.entry, Decimal(1), per or priced.unit).size
            if kind != priced.size[0] or not rate or rate == 1:
                continue
            product = priced.size[1] / one * rate
            # Less than the last digit of the quantity would change it by.
            step = product / priced.number * Decimal(1).scaleb(int(priced.number.as_tuple().exponent))
            leeway = min(Decimal(1), step * Decimal("0.6"))
            at = bisect_left(self._amounts, product - leeway)
            if at < len(self._amounts) and (amount := self._amounts[at]) <= product + leeway:
                working = _("{quantity} at the rate of {rate} gives the amount, {amount}.")
                working = working.format(quantity=priced.number, rate=rate, amount=amount)
                return replace(priced, rate=rate, working=working)
        return None

    def _weighed(self, quantity: Quantity) -> Quantity | None:
        for entry in self._gross:
            if (gross := entry.mention.number) and gross - quantity.number in self._tares:
                working = _("The gross weight, {gross}, less the tare, {tare}, gives {net}.")
                working = working.format(gross=gross, tare=gross - quantity.number, net=quantity.number)
                return replace(quantity, unit=quantity.unit or _unit(entry), working=working)
        return None


def _priced_by(rate: Entry) -> FuelUnit | None:
    named = re.search(r"(?i)(?:/|\bper\b) ?(\w+)", f"{rate.after} {rate.column} {rate.row}")
    return units.quantity_unit(named[1]) if named else None


def _readings(entry: Entry) -> list[Decimal]:
    mention = entry.mention
    return [number for number in (mention.number, *mention.other_numbers) if number]


def _without_loads(stated: list[Quantity]) -> list[Quantity]:
    """Several lines of one column count only as their stated total, and only at one rate."""
    columns: dict[Cell, list[Quantity]] = defaultdict(list)
    for quantity in stated:
        entry = quantity.entry
        row = normalised(entry.row)
        if entry.headings and quantity.is_named and not (_TOTAL.search(row) or _QUANTITY.search(row)):
            columns[entry.headings[0]].append(quantity)
    for loads in (column for column in columns.values() if len(column) > 1):
        stated = [quantity for quantity in stated if quantity not in loads]
        together = replace(loads[0], number=sum((load.number for load in loads), Decimal(0)))
        totals = [q for q in stated if replace(q, unit=q.unit or together.unit).size == together.size]
        if not totals or len({(load.rate, load.unit) for load in loads}) > 1:
            raise Unsure(_("The invoice has several lines, which may be for different goods."))
        working = _("The invoice's lines, {parts}, make {total}.").format(
            parts=" + ".join(str(load.number) for load in loads), total=together.number
        )
        stated = [
            replace(q, unit=q.unit or together.unit, working=q.working or working) if q in totals else q
            for q in stated
        ]
    return stated
