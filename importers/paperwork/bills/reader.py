"""Puts a bill's fields together."""

import re
from itertools import combinations
from typing import NamedTuple

from importers.paperwork.bills.days import Days, days_of
from importers.paperwork.bills.energy import Energies
from importers.paperwork.bills.totals import Unsure
from importers.paperwork.finding import references
from importers.paperwork.finding.choices import every_date, every_reference
from importers.paperwork.finding.document import Document, Mention
from importers.paperwork.finding.notation import end_of_month
from importers.paperwork.finding.references import NUMBER_WORD
from importers.paperwork.kinds import Blank, Fields, Kind
from importers.paperwork.results import Found
from phrases import _

_NUMBER_LABELS = (
    rf"\b(bill|[il]nvoice|inv) ?{NUMBER_WORD}",
    r"(?<!test )(?<!calibration )(?<!commissioning )(?<!gst )\b(jmr|jmrr|mrs|statement|certificate|report"
    r"|document|doc|memo|note|advice|voucher|reading|record|sheet|form|challan|settlement|slip)"
    rf" {NUMBER_WORD}"
    r"|\b(no|number) of (the )?(bill|invoice|form|statement|certificate)",
    r"^(tax |energy |sale |this )?([il]nvoice|bill|jmr)",
    r"^(our |letter )?(ref|reference)( no| number)?|^(letter|lr) (no|number)",
)
_LOOKALIKES = str.maketrans("OISB", "0158", " ")
_ENERGY_FIELDS = {
    "export": ("export_mwh", _("The export is left blank. {reason} Point at the right figure, or type it.")),
    "import": ("import_mwh", _("The import is left blank. {reason} Point at the right figure, or type it.")),
}


class _Head(NamedTuple):
    page: Document
    numbers: list[Mention]
    days: Days | None


def _read(document: Document) -> tuple[Fields, list[str | Blank]]:
    if _may_be_several(document):
        several = _(
            "These pages may be more than one bill, because their numbers could not be read or told apart. "
            "Put each bill in a file of its own, or type the figures."
        )
        return {}, [several]
    fields: Fields = {}
    warnings: list[str | Blank] = []
    if number := _number(document):
        fields["number"] = document.found(number, references.text_of(number))
    else:
        warnings.append(Blank(("number",), _("The bill's number could not be read with certainty.")))

    if days := days_of(document):
        fields["first_day"] = document.found(days.start, str(days.first), working=days.working)
        fields["last_day"] = document.found(days.end, str(days.last), working=days.working)
        warnings += filter(None, [days.working])
    else:
        unread = _("The days that the bill covers could not be read with certainty.")
        warnings.append(Blank(("first_day", "last_day"), unread))

    energies, is_silent = Energies(document), True
    for direction, (field, blank) in _ENERGY_FIELDS.items():
        try:
            if energy := energies.towards(direction):
                fields[field], is_silent = energies.found(energy), False
                warnings += filter(None, [energy.warning])
        except Unsure as unsure:
            warnings.append(Blank((field,), blank.format(reason=unsure.args[0]), doubt=unsure.args[0]))
            is_silent = False
    if is_silent:
        unread = _("No figure on the bill is plainly the main meter's export or import.")
        warnings.append(Blank(("export_mwh", "import_mwh"), unread))
    return fields, warnings


def _may_be_several(document: Document) -> bool:
    """Bills of one month are parted by their numbers, so those with no legible number stay together."""
    if len(document.sheets) == 1:
        return False
    label = next((label for label in _NUMBER_LABELS if references.labelled(document, label)), "^no")
    pages = (Document([sheet]) for sheet in document.sheets)
    heads = [_Head(page, references.labelled(page, label), days_of(page)) for page in pages]
    return any(_are_of_two_bills(one, other) for one, other in combinations(heads, 2))


def _are_of_two_bills(*heads: _Head) -> bool:
    one, other = ({number.text.translate(_LOOKALIKES) for number in head.numbers} for head in heads)
    if one and other:
        return not one & other
    # Where a number is lost altogether, the next bill still starts with the same words.
    starts = [head.days.start for head in heads if head.days]
    if len(starts) < 2 or heads[0].page.words == heads[1].page.words:
        return False
    last = max(mention.cell.line for mention in (*starts, *heads[0].numbers[:1], *heads[1].numbers[:1]))
    first, second = (
        re.findall("[a-z]{4,}", " ".join(c.text.lower() for c in head.page.sheets[0].cells if c.line <= last))
        for head in heads
    )
    return first == second


def _number(document: Document) -> Mention | None:
    if any(references.labelled(document, label) for label in _NUMBER_LABELS):
        return references.own_number(document, _NUMBER_LABELS)
    # A letter has only "No.". So has any label whose first word was lost, but its number seldom has strokes.
    number = references.own_number(document, ["^(no|number)"])
    is_whole_line = number and not document.is_scanned and not number.left and not number.text.isdigit()
    return number if number and ("/" in number.text or is_whole_line) else None


def _identity(page: Document) -> dict[str, str]:
    identity = {}
    for label in _NUMBER_LABELS[:2]:
        if number := references.own_number(page, [label]):
            identity[label] = references.text_of(number)
    if days := days_of(page):
        identity["month"] = f"{days.first + (days.last - days.first) / 2:%Y-%m}"
    return identity


def _first_days(document: Document) -> list[Found]:
    return every_date(document) + [document.found(month, str(month.day)) for month in document.months]


def _last_days(document: Document) -> list[Found]:
    ends = [document.found(month, str(end_of_month(month.day))) for month in document.months if month.day]
    return every_date(document) + ends


def _energies(document: Document) -> list[Found]:
    return Energies(document).every_number()


BILL = Kind(
    read=_read,
    choices={
        "number": every_reference,
        "first_day": _first_days,
        "last_day": _last_days,
        "export_mwh": _energies,
        "import_mwh": _energies,
    },
    identity=_identity,
)
