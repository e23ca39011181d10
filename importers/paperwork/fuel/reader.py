"""Puts a fuel invoice's fields together."""

import re
from contextlib import suppress
from dataclasses import replace

from importers.deliveries.figures import STANDARD_GAS
from importers.deliveries.units import FuelUnit
from importers.paperwork.finding import names, references
from importers.paperwork.finding.choices import every_date, every_reference
from importers.paperwork.finding.document import Document, Mention
from importers.paperwork.finding.entries import Entry, agreed
from importers.paperwork.finding.notation import normalised
from importers.paperwork.finding.references import NUMBER_WORD
from importers.paperwork.fuel import qualities
from importers.paperwork.fuel.qualities import Quality
from importers.paperwork.fuel.quantities import Unsure, every_quantity, quantity_of
from importers.paperwork.kinds import Fields, Kind
from importers.paperwork.results import Found
from phrases import _

_NUMBER_LABELS = (
    rf"\b([il]nvoice|inv) ?{NUMBER_WORD}",
    rf"\b(bill|memo) ?{NUMBER_WORD}",
    r"^(tax |sale )?[il]nvoice",
    rf"^(receipt|document|doc) {NUMBER_WORD}",
)
_HEAD_LINES = 5
_SELLER = "seller|supplier|vendor|sold by|supplied by|billed by|bill from|from"
_TRADES = (
    "fuels?|oils?|petro\\w+|gas|coals?|coalfields|collieries|mines|minerals|energy|traders?|trading|suppliers?"
    "|agency|agencies|enterprises?|industries|station|services?|sons|brothers|distributors?|depot|co"
)
_DELIVERED = re.compile(
    r"\b(date of (delivery|supply|receipt|unloading)|(delivery|supply|unloading) (date|dt)"
    r"|(delivered|supplied|unloaded|received) on)\b"
)
_PLANNED = re.compile(r"\b(expected|scheduled|requested|due|last|next|payment|order|be)\b")
_INVOICED = re.compile(
    r"(?<!way )\b([il]nvoice|inv|bill|billing|document) (date|dt)\b|\bdate of ([il]nvoice|bill|issue)\b"
)
_DATED = re.compile(r"^(and )?(dated?|dt|dtd)( and time| time)?$")
_PAPERS = re.compile(
    r"\b(?:(?P<own>[il]nvoice|inv|bill|memo|receipt)"
    r"|e ?way bill|order|po|challan|dc|lr|rr|contract|ack|note)\b"
)


def _read(document: Document) -> tuple[Fields, list[str]]:
    fields: Fields = {}
    warnings = []
    if number := _number(document):
        fields["number"] = document.found(number, references.text_of(number))
    else:
        warnings.append(_("The invoice's number could not be read with certainty."))
    if day := _day(document):
        fields["date"] = document.found(day.mention, str(day.mention.day))
    else:
        warnings.append(_("The date of the delivery could not be read with certainty."))
    if supplier := names.issuer(document, _SELLER, _TRADES):
        fields["supplier"] = names.found_name(supplier)

    unit = None
    try:
        quantity = quantity_of(document)
        fields["quantity"], unit = quantity.found(document), quantity.unit
    except Unsure as unsure:
        blank = _("The quantity is left blank. {reason} Point at the right figure, or type it.")
        warnings.append(blank.format(reason=unsure.args[0]))
    if unit and unit.is_standard_gas:
        warnings.append(STANDARD_GAS)

    if density := _only(stated := qualities.densities(document, unit)):
        fields["density"] = density.found(document)
    elif stated:
        warnings.append(_("The density is left blank: it is unclear, or the invoice states more than one."))
    if calorific := _only(stated := qualities.calorific_values(document, unit)):
        fields["calorific_value"] = calorific.found(document)
        if calorific.basis:
            fields["calorific_basis"] = replace(fields["calorific_value"], value=calorific.basis, unit="")
    elif any(qualities.is_calorific(Entry(mention)) for mention in document.numbers):
        warnings.append(
            _(
                "The calorific value is left blank. Type it if the invoice gives one for the fuel as "
                "received. A value for dried fuel (ADB, equilibrated or dry) is too high to be used."
            )
        )
    return fields, warnings


def _number(document: Document) -> Mention | None:
    number = references.own_number(document, _NUMBER_LABELS)
    if not any(references.labelled(document, label) for label in _NUMBER_LABELS):
        # A mere "No." may also start an address, or name a vehicle.
        bare = references.own_number(document, ["^no"])
        is_alone = bare and re.fullmatch(rf"(?i)no\W+{re.escape(bare.text)}", bare.cell.text)
        number = bare if bare and is_alone and bare.cell.line < _HEAD_LINES else None
    return number


def _only(stated: list[Quality]) -> Quality | None:
    is_one = len({(quality.value, quality.unit, quality.basis) for quality in stated}) == 1
    return next((quality for quality in stated if is_one and quality.entry.mention.is_sure), None)


def _day(document: Document) -> Entry | None:
    """Of the delivery, or else of the invoice."""
    dates = [entry for entry in map(Entry, document.dates) if not _PLANNED.search(entry.caption)]
    delivered = [entry for entry in dates if _DELIVERED.search(entry.caption)]
    labelled = sum(bool(_DELIVERED.search(Entry(mention).caption)) for mention in document.dates)
    if delivered or (document.is_scanned and len(_DELIVERED.findall(document.words)) > labelled):
        return agreed(delivered, lambda entry: entry.mention.day)
    bare = {entry: _paper_of(entry) for entry in dates if _DATED.search(entry.caption)}
    own = [entry for entry in dates if _INVOICED.search(entry.caption)]
    own += [entry for entry, paper in bare.items() if paper and paper["own"]]
    return agreed(
        own or [entry for entry, paper in bare.items() if not paper], lambda entry: entry.mention.day
    )


def _paper_of(entry: Entry) -> re.Match[str] | None:
    """A mere "Dated" belongs to the last paper that its line names."""
    cell = entry.caption_above or entry.mention.cell
    line = entry.mention.sheet.lines[cell.line]
    earlier = " ".join([*(other.text for other in line[: line.index(cell)]), entry.before])
    return next(reversed(list(_PAPERS.finditer(normalised(earlier)))), None)


def _unit_sold_in(document: Document) -> FuelUnit | None:
    with suppress(Unsure):
        return quantity_of(document).unit
    return None


def _densities(document: Document) -> list[Found]:
    unit = _unit_sold_in(document)
    stated = (qualities.density(Entry(mention), unit) for mention in document.numbers)
    return [quality.found(document) for quality in stated if quality]


def _calorific_choices(document: Document) -> list[Quality]:
    """A value and its basis are remembered apart, so none is offered that would contradict the other."""
    unit = _unit_sold_in(document)
    own = _only(qualities.calorific_values(document, unit))
    choices = []
    for entry in map(Entry, document.numbers):
        if entry.mention.number and not qualities.is_for_dried_fuel(entry):
            quality = qualities.calorific_value(entry, unit) or Quality(entry, entry.mention.number, "")
            if not own or quality.basis == own.basis:
                choices.append(quality)
    return choices


def _calorific_values(document: Document) -> list[Found]:
    return [quality.found(document) for quality in _calorific_choices(document)]


def _bases(document: Document) -> list[Found]:
    return [document.found(q.entry.mention, q.basis) for q in _calorific_choices(document) if q.basis]


def _identity(page: Document) -> dict[str, str]:
    number = _number(page)
    return {"number": references.text_of(number)} if number else {}


FUEL = Kind(
    read=_read,
    choices={
        "number": every_reference,
        "date": every_date,
        "supplier": names.every_name,
        "quantity": every_quantity,
        "density": _densities,
        "calorific_value": _calorific_values,
        "calorific_basis": _bases,
    },
    identity=_identity,
)
