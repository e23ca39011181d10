"""A metered parameter's value: its readings in one vintage, and how they compare with the other records."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from calc.decimals import show, trim
from calc.questions.model import Question
from common import formats
from evidence.models import Evidence
from monitoring import reconciliation
from monitoring.models import BILLS, Reading, Series
from monitoring.reconciliation import ONE_KWH, PLACES, Comparison, Fit
from projects.rows import cited
from reference.vintages import Vintage

Records = Mapping[str, Sequence[Reading]]  # by series


def _text(mwh: Fraction) -> str:
    return trim(show(mwh, PLACES))


def bill_name(bill: Reading) -> str:
    return f"{Series(bill.series).label} {bill.particulars.get('number', '')}".strip()


def origin(reading: Reading) -> dict[str, Any]:
    """Where a reading or a bill came from: in words, and as a link to a file's rows or a document's page."""
    given, file, mapping = reading.particulars, reading.batch.file, reading.batch.mapping
    found: dict[str, Any] = {"source": given.get("copied", "Typed in")}
    if file:
        first, last = reading.first_row, reading.last_row
        rows = f"row {first}" if first == last else f"rows {first} to {last}"
        is_second = reading.direction == "import" and "import_column" in mapping
        found["source"] = f"{file.name}, “{mapping['import_column' if is_second else 'column']}”, {rows}"
        found["rows"] = {
            "file": str(file.id),
            "sheet": mapping.get("sheet", ""),
            "first": first,
            "last": last,
        }
    return found | {name: given[name] for name in ("document", "page") if name in given}


class Metered:
    def __init__(self, question: Question, records: Records, span: Vintage, tolerance: Fraction) -> None:
        """`tolerance` is the share by which a check meter may differ from the main one."""
        self.question, self.span, self.tolerance = question, span, tolerance
        main = records.get(Series.MAIN, ())
        self.readings = [reading for reading in main if self._touches(reading)]
        self.comparisons = list(filter(self._touches, self._compare(main, records)))

    def _touches(self, days: Reading | Comparison) -> bool:
        return days.first_day <= self.span.end and days.last_day >= self.span.start

    def _compare(self, main: Sequence[Reading], records: Records) -> Iterator[Comparison]:
        for series in BILLS:
            yield from reconciliation.compare(main, records.get(series, ()), is_pooled=self.question.pooled)
        bills = records.get(Series.INVOICE) or records.get(Series.JOINT, ())
        yield from reconciliation.by_bill(reconciliation.compare(main, records.get(Series.CHECK, ())), bills)

    def _billed(self) -> dict[Any, Fraction]:
        is_high_side = self.question.is_high_side
        figures = {
            reading.id: Fraction(reading.particulars["invoiced_mwh"])
            for reading in self.readings
            if "invoiced_mwh" in reading.particulars
        }
        for comparison in self.comparisons:
            if comparison.bill_counts(is_high_side=is_high_side):
                for key, mwh in reconciliation.billed(comparison, is_high_side=is_high_side).items():
                    figures[key] = (max if is_high_side else min)(mwh, figures.get(key, mwh))
        return figures

    def _reading(self, reading: Reading, billed: Mapping[Any, Fraction]) -> dict[str, Any]:
        applies = {"share": self.question.pooled, "estimate": self.question.estimates}
        given = reading.particulars
        kept = ("share", "estimate", "profile", "partial", "invoiced_mwh")
        found = {name: given[name] for name in kept if name in given and applies.get(name, True)}
        if reading.id in billed and billed[reading.id] != Fraction(given.get("invoiced_mwh", -1)):
            found["invoiced_mwh"] = _text(billed[reading.id])
        days = {"from": reading.first_day.isoformat(), "to": reading.last_day.isoformat()}
        return {**days, "mwh": reading.mwh, **found, **origin(reading)}

    def _state(self, comparison: Comparison) -> str:
        if comparison.fit != Fit.SAME_DAYS:
            return comparison.fit
        difference = abs(comparison.stated - comparison.metered)
        if comparison.series == Series.CHECK:
            return "differs" if difference > max(comparison.metered * self.tolerance, ONE_KWH) else "agrees"
        if difference >= ONE_KWH:
            return "differs"
        copied = {reading.particulars.get("copied") for reading in comparison.readings}
        return "copied" if copied == set(map(bill_name, comparison.others)) else "agrees"

    def _comparison(self, comparison: Comparison) -> dict[str, Any]:
        metered, stated, is_check = comparison.metered, comparison.stated, comparison.series == Series.CHECK
        return {
            "series": str(comparison.series),
            "name": "Check meter" if is_check else " and ".join(map(bill_name, comparison.others)),
            "from": comparison.first_day.isoformat(),
            "to": comparison.last_day.isoformat(),
            "metered": _text(metered),
            "stated": _text(stated),
            "difference": _text(stated - metered),
            "per_cent": show((stated - metered) / metered * 100, 3) if metered else None,
            "state": str(self._state(comparison)),
            "days_missing": comparison.days_missing,
            "counts": comparison.bill_counts(is_high_side=self.question.is_high_side),
            "origins": [] if is_check else [origin(bill) for bill in comparison.others],
        }

    def compared(self) -> list[dict[str, Any]]:
        return [self._comparison(comparison) for comparison in self.comparisons]

    def value(self) -> dict[str, Any]:
        billed = self._billed()
        value = {
            "total": formats.plain(formats.total([reading.mwh for reading in self.readings])),
            "readings": [self._reading(reading, billed) for reading in self.readings],
        }
        if self.comparisons:
            value["comparisons"] = self.compared()
        return value

    def evidence(self, documents: Mapping[str, Evidence]) -> dict[str, dict[str, Any]]:
        """By id, each file and document behind the value, at the first page used."""
        found: dict[str, dict[str, Any]] = {}
        for record in [*self.readings, *(other for c in self.comparisons for other in c.others)]:
            if key := record.particulars.get("document"):
                found.setdefault(key, cited(documents[key], record.particulars.get("page")))
            if file := record.batch.file:
                found.setdefault(str(file.id), cited(file))
        return found
