"""Fuzzes the readers of bills, fuel invoices and certificates with pages of words, placed by the fuzzer."""

import json
import sys
from dataclasses import asdict
from datetime import date
from decimal import Decimal

import atheris

with atheris.instrument_imports(include=["importers"]):
    from importers.paperwork import Text, choices, propose
    from importers.paperwork.proposing import KINDS
    from importers.paperwork.recognition.text import Box, Page, Word

PHRASES = [
    *("Example Ltd", "Consumer", "Sale of power", "Bill No:", "Invoice No", "Period", "From", "to", "Month"),
    *("Present", "Previous", "Reading", "MF", "Difference", "Total", "Units", "kWh", "MWh", "kVAh", "Net"),
    *("Export", "Import", "Main meter", "Check meter", "Old meter", "Peak", "Night", "Zone", "Rate", "Rs"),
    *("Quantity", "MT", "KL", "Density", "GCV", "kcal/kg", "Error", "%", "Date", "Valid till", "Serial No"),
    *("0", "1", "10", "100", "200", "1,000", "1000", "0.5", "-3", "1,2,3", "(200 - 100) x 10 =", "|", ":"),
    *("01-08-2025", "31.08.25", "1 Sep 2025", "Aug-25", "31-02-2025", "1-31 May 2025", "00:00", "HT/41"),
]


def page_from(data: atheris.FuzzedDataProvider, number: int) -> Page:
    is_scanned, words, rules, left, top = data.ConsumeBool(), [], [], 0, 0
    for _ in range(data.ConsumeIntInRange(0, 80)):
        step = data.ConsumeIntInRange(0, 9)
        left, top = (
            (0, top + 4 + 10 * step) if step < 3 else (left + 4 if step < 5 else left // 90 * 90 + 90, top)
        )
        phrase = data.ConsumeUnicodeNoSurrogates(8) if step == 9 else data.PickValueInList(PHRASES)
        for text in phrase.split():
            others = (data.PickValueInList(PHRASES),) if is_scanned and step == 8 else ()
            words.append(Word(text, Box(left, top, left + 5 * len(text), top + 10), not others, others))
            left += 5 * len(text) + 3
        if step == 7:
            rules += [Box(0, top + 11, 600, top + 12), Box(left, top - 40, left + 1, top + 40)]
    return Page(number, is_scanned, tuple(words), tuple(rules))


def test_one(raw: bytes) -> None:
    data = atheris.FuzzedDataProvider(raw)
    kind = data.PickValueInList(list(KINDS))
    text = Text(tuple(page_from(data, number + 1) for number in range(data.ConsumeIntInRange(1, 2))))
    proposals = propose(text, kind)
    assert (proposals[0].first_page, proposals[-1].last_page) == (1, len(text.pages))
    for proposal in proposals:
        json.dumps(asdict(proposal))
        for field, found in proposal.fields.items():
            assert not field.endswith("_mwh") or Decimal(found.value) >= 0
            assert not field.endswith("_day") or date.fromisoformat(found.value)
    choices(text, kind, data.PickValueInList(list(KINDS[kind].choices)), 1, 2)


if __name__ == "__main__":
    atheris.Setup(sys.argv, test_one)
    atheris.Fuzz()
