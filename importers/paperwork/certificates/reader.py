"""Puts a calibration certificate's fields together."""

import re

from importers.paperwork.certificates.errors import error_of, every_error
from importers.paperwork.certificates.subjects import is_of_another
from importers.paperwork.finding import names, references
from importers.paperwork.finding.choices import every_date, every_reference
from importers.paperwork.finding.document import Document, Mention
from importers.paperwork.finding.entries import Entry, agreed
from importers.paperwork.finding.notation import normalised, plain
from importers.paperwork.kinds import Fields, Kind
from importers.paperwork.results import Found
from phrases import _

_NUMBER = re.compile(
    r"\b(certificate|cert|report) (no|number|ref|id)( and date)?$|^(calibration|test) (certificate|report)$"
)
_SERIAL = re.compile(r"\b((serial|s[lri]?|ser|meter) (no|number)|serial|s n|sn|msn)( of (the )?meter)?$")
_ACCREDITATION = re.compile(r"[CT]C-\d{4,5}")
_NOT_ITS_OWN = re.compile(r"\b(previous|last|earlier|old|nabl|accredit\w+|supersedes|reactive)\b")
_CALIBRATED = re.compile(
    r"\b(dates? (s )?(of (calibration|cal|test|testing)|calibrated|tested)"
    r"|(calibration|cal|test|testing) (date|dt)"
    r"|(calibrated|tested|(calibration|test|testing) (was )?(done|performed|completed|carried out)) on)\b"
)
_ANOTHER_DAY = re.compile(r"\b(due|next|previous|last|valid\w*|expir\w+|re|recommended|suggested)\b")
_CLASS = re.compile(r"\b(class|cl|accuracy)( of accuracy| index)?( active| k?wh| percent)?$")
_METER_CLASS = re.compile(r"(0\.[125])0? ?[Ss]?|([12])(?:\.0)?[Ss]?")
_MISREAD_CLASS = re.compile(r"(0[.,][125])[58$§]")  # the S of 0.2S
_ELECTRICAL = re.compile(r"\b(energy meter|[km]?wh|upf|pf|power factor|abt|trivector|ct ratio)\b")
_LOOSEST = 5  # per cent
_ISSUER = "laboratory|lab|issued by|calibrated by|tested by|testing agency|calibration agency"
_TRADES = (
    "laborator(?:y|ies)|labs?|test house|institute|cent(?:re|er)|services|division|metrology|calibrations?"
    "|testing|instruments|engineers|systems"
)


def _read(document: Document) -> tuple[Fields, list[str]]:
    fields: Fields = {}
    for field, label in (("number", _NUMBER), ("serial_number", _SERIAL)):
        if reference := _reference(document, label):
            fields[field] = document.found(reference, references.text_of(reference))
    if day := _day(document):
        fields["date"] = document.found(day, str(day.day))
    if accuracy := _accuracy_class(document):
        fields["accuracy_class"] = accuracy
    is_of_one_meter = len({m.text for m in _references(document, _SERIAL) if m.is_sure}) < 2
    if is_of_one_meter and (error := error_of(document)):
        fields["error"] = error
    if laboratory := _laboratory(document):
        fields["laboratory"] = laboratory
    blanks = {
        "date": _("The date of calibration could not be read with certainty."),
        "serial_number": _("The serial number of the meter under test could not be read with certainty."),
        "accuracy_class": _("The meter's accuracy class could not be read with certainty."),
        "error": _(
            "The error could not be read with certainty. Type the largest before any adjustment, "
            "with its sign."
        ),
    }
    return fields, [warning for field, warning in blanks.items() if field not in fields]


def _labelled(document: Document, label: re.Pattern[str]) -> list[Entry]:
    """The meter's own references that have this label."""
    return [
        entry
        for entry in map(Entry, document.references)
        if (_is_captioned(entry, label) or (_is_in_a_column(entry) and label.search(normalised(entry.row))))
        and not _NOT_ITS_OWN.search(entry.caption)
        and not is_of_another(entry)
    ]


def _is_captioned(entry: Entry, label: re.Pattern[str]) -> bool:
    """A title such as "Test report" names only a number on its own line."""
    is_title = entry.caption.endswith(("certificate", "report"))
    return bool(label.search(entry.caption)) and not (is_title and not entry.own_label)


def _is_in_a_column(entry: Entry) -> bool:
    """It follows another value in its row, as where the meter and the standard are side by side."""
    return (
        not entry.own_label and bool(entry.row_labels) and entry.row_labels[-1] is not entry.to_the_left[-1]
    )


def _references(document: Document, label: re.Pattern[str]) -> list[Mention]:
    # A table's "Sr. No." only counts its rows.
    mentions = [entry.mention for entry in _labelled(document, label) if len(entry.mention.text) > 2]
    return [mention for mention in mentions if not _ACCREDITATION.fullmatch(mention.text)]


def _reference(document: Document, label: re.Pattern[str]) -> Mention | None:
    mentions = _references(document, label)
    if len(set(map(references.text_of, mentions))) != 1:
        return None
    legible = filter(references.is_legible, mentions)
    return next(filter(references.is_whole, legible), None)


def _day(document: Document) -> Mention | None:
    dates = [
        entry
        for entry in map(Entry, document.dates)
        if _CALIBRATED.search(entry.caption)
        and not _ANOTHER_DAY.search(" ".join(entry.caption.split()[-5:]))
        and not is_of_another(entry)
    ]
    day = agreed(dates, lambda entry: entry.mention.day)
    return day.mention if day and not re.match(r" ?(to|-|&|and) ?\d", day.after) else None


def _class(document: Document, entry: Entry) -> str | None:
    """In per cent. On a scan, all the readings must give the same."""
    mention = entry.mention
    if "%" in entry.after[:2] or entry.caption.endswith("percent"):
        number = next(
            (n for n in document.numbers if n.cell is mention.cell and n.start == mention.start), None
        )
        is_sure = number and number.is_sure and number.number and number.number <= _LOOSEST
        return plain(number.number) if is_sure and number and number.number else None
    patterns = [_METER_CLASS]
    if mention.sheet.page.is_scanned and _ELECTRICAL.search(document.words):
        patterns.append(_MISREAD_CLASS)
    readings = [mention.text, *([] if mention.is_sure else mention.words[0].other_readings)]
    matches = [next(filter(None, (p.fullmatch(text) for p in patterns)), None) for text in readings]
    classes = {match and match[match.lastindex or 0].replace(",", ".") for match in matches}
    return classes.pop() if len(classes) == 1 and (mention.is_sure or len(readings) > 1) else None


def _accuracy_class(document: Document) -> Found | None:
    stated = {entry: _class(document, entry) for entry in _labelled(document, _CLASS)}
    if len(set(stated.values())) != 1:
        return None
    return next((document.found(entry.mention, value, "%") for entry, value in stated.items() if value), None)


def _classes(document: Document) -> list[Found]:
    stated = ((mention, _class(document, Entry(mention))) for mention in document.references)
    return [document.found(mention, value, "%") for mention, value in stated if value]


def _laboratory(document: Document) -> Found | None:
    if not (name := names.issuer(document, _ISSUER, _TRADES)):
        return None
    numbers = [m for m in document.references if _ACCREDITATION.fullmatch(m.text)]
    own = [entry for entry in map(Entry, numbers) if not is_of_another(entry)]
    own = [entry for entry in own if not _NUMBER.search(entry.caption) or _NOT_ITS_OWN.search(entry.caption)]
    number = agreed(own, lambda entry: entry.mention.text)
    return names.found_name(name, f"{name.text}, {number.mention.text}" if number else "")


def _identity(page: Document) -> dict[str, str]:
    stated = {"number": _reference(page, _NUMBER), "serial": _reference(page, _SERIAL)}
    return {name: references.text_of(mention) for name, mention in stated.items() if mention}


CERTIFICATE = Kind(
    read=_read,
    choices={
        "number": every_reference,
        "date": every_date,
        "serial_number": every_reference,
        "accuracy_class": _classes,
        "error": every_error,
        "laboratory": names.every_name,
    },
    identity=_identity,
)
