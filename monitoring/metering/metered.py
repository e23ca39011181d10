"""A metered parameter's value: its readings in one vintage, and how they compare with the other records."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, cast

from calc.decimals import show, trim
from calc.questions.model import Question
from common import formats
from evidence.models import Evidence
from monitoring.metering import reconciliation
from monitoring.metering.bill_limits import Limit, SpreadBill
from monitoring.metering.other_periods import OtherPeriods
from monitoring.metering.reconciliation import ONE_KWH, PLACES, Comparison, Fit, rounded
from monitoring.models import BILLS, Reading, Series
from projects.rows import cited
from reference.vintages import Vintage, edges
from snapshots.schema import (
    BillLimit,
    BillNumber,
    CitedDocument,
    EnergyForDays,
    MeterComparison,
    MeteredReading,
    MeteredValue,
    MeterFileRead,
    ReadingSource,
)
from snapshots.words import FILE_ANSWERS, invoice_name

Records = Mapping[str, Sequence[Reading]]  # by series


def _text(mwh: Fraction) -> str:
    return trim(show(mwh, PLACES))


def bill_number(bill: Reading) -> BillNumber:
    return BillNumber(series=str(bill.series), number=bill.particulars.get("number", "").strip())


def bill_name(bill: Reading) -> str:
    return invoice_name(bill_number(bill))


def origin(reading: Reading) -> ReadingSource:
    """Where a reading or a bill came from: a file's rows, another bill, or a document's page."""
    given, file, mapping = reading.particulars, reading.batch.file, reading.batch.mapping
    found = cast(
        ReadingSource, {name: given[name] for name in ("copied", "document", "page") if name in given}
    )
    if file:
        is_second = reading.direction == "import" and "import_column" in mapping
        found["rows"] = {
            "file": str(file.id),
            "name": file.name,
            "sheet": mapping.get("sheet", ""),
            "column": mapping["import_column" if is_second else "column"],
            "first": reading.first_row,
            "last": reading.last_row,
        }
    return found


class Metered:
    def __init__(
        self,
        item_id: str,
        question: Question,
        records: Records,
        span: Vintage,
        tolerance: Fraction,
        others: OtherPeriods,
    ) -> None:
        """`tolerance` is the share by which a check meter may differ from the main one."""
        self.question, self.span, self.tolerance = question, span, tolerance
        self.item_id, self.records, self.others = item_id, records, others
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

    def _limit(self, bills: Sequence[Reading]) -> Limit:
        bill = SpreadBill(bills, self.records.get(Series.MAIN, ()), is_pooled=self.question.pooled)
        submitted = list(self.others.counted(self.item_id, self.question, bill.first, bill.last))
        since = self.others.first_day if submitted else bill.first
        return bill.limit(self.span, submitted, since, is_high_side=self.question.is_high_side)

    def _limits(self, comparison: Comparison) -> list[Limit]:
        """A bill for its readings' own days needs none, unless a submitted period left it short."""
        if comparison.series == Series.CHECK:
            return []
        if comparison.fit != Fit.SAME_DAYS:
            return [self._limit([bill]) for bill in comparison.others if self._touches(bill)]
        if self.span.start <= comparison.first_day and comparison.last_day <= self.span.end:
            return []
        return [limit] if (limit := self._limit(comparison.others)).periods else []

    def _stated_limit(self, limit: Limit) -> BillLimit:
        is_floor = self.question.is_high_side
        mwh = _text(rounded(limit.mwh, up=is_floor))
        found: BillLimit = {"from": str(limit.first), "to": str(limit.last), "mwh": mwh, "is_floor": is_floor}
        if limit.periods:
            found["submitted"], found["left_over"] = _text(limit.submitted), _text(limit.left_over)
            found["periods"] = list(limit.periods)
        return found

    def _bills(self, compared: Sequence[MeterComparison]) -> list[EnergyForDays]:
        """As a case takes them. Of two for the same days, the more conservative is enough."""
        by_days: dict[tuple[str, str], list[str]] = {}
        for limit in (limit for comparison in compared for limit in comparison.get("limits", ())):
            by_days.setdefault((limit["from"], limit["to"]), []).append(limit["mwh"])
        pick = max if self.question.is_high_side else min
        return [
            {"from": a, "to": b, "mwh": pick(mwh, key=Fraction)} for (a, b), mwh in sorted(by_days.items())
        ]

    def _reading(self, reading: Reading, billed: Mapping[Any, Fraction]) -> MeteredReading:
        applies = {"share": self.question.pooled, "estimate": self.question.estimates}
        given = reading.particulars
        kept = ("share", "estimate", "profile", "partial", "invoiced_mwh")
        found = {name: given[name] for name in kept if name in given and applies.get(name, True)}
        if reading.id in billed and billed[reading.id] != Fraction(given.get("invoiced_mwh", -1)):
            found["invoiced_mwh"] = _text(billed[reading.id])
        if reading.is_from_a_bill:
            found["bill"] = "removed" if reading.has_lost_its_bill else "on_record"
        days = {"from": reading.first_day.isoformat(), "to": reading.last_day.isoformat()}
        return cast(MeteredReading, {**days, "mwh": reading.mwh, **found, **origin(reading)})

    def _state(self, comparison: Comparison) -> str:
        if comparison.fit != Fit.SAME_DAYS:
            return comparison.fit
        difference = abs(comparison.stated - comparison.metered)
        if comparison.series == Series.CHECK:
            return "differs" if difference > max(comparison.metered * self.tolerance, ONE_KWH) else "agrees"
        if difference >= ONE_KWH:
            return "differs"
        bills = {bill.id for bill in comparison.others}
        return "copied" if all(reading.bill_id in bills for reading in comparison.readings) else "agrees"

    def _comparison(self, comparison: Comparison) -> MeterComparison:
        metered, stated, is_check = comparison.metered, comparison.stated, comparison.series == Series.CHECK
        limits = [self._stated_limit(limit) for limit in self._limits(comparison)]
        bills = [] if is_check else comparison.others
        found: MeterComparison = {
            "series": str(comparison.series),
            "from": comparison.first_day.isoformat(),
            "to": comparison.last_day.isoformat(),
            "metered": _text(metered),
            "stated": _text(stated),
            "difference": _text(stated - metered),
            "per_cent": show((stated - metered) / metered * 100, 3) if metered else None,
            "state": str(self._state(comparison)),
            "days_missing": comparison.days_missing,
            "counts": comparison.bill_counts(is_high_side=self.question.is_high_side),
            "origins": [{**origin(bill), "number": bill_number(bill)["number"]} for bill in bills],
        }
        if limits or not (is_check or comparison.fit == Fit.SAME_DAYS):
            found["limits"] = limits
        return found

    def compared(self) -> list[MeterComparison]:
        found, billed = [self._comparison(comparison) for comparison in self.comparisons], self._billed()
        limits = [(each["series"], *edges(limit)) for each in found for limit in each.get("limits", ())]
        for c, shown in zip(self.comparisons, found, strict=True):
            if c.series != Series.CHECK and shown["state"] == "differs":
                is_limited = any(s != c.series and a <= c.last_day and b >= c.first_day for s, a, b in limits)
                if is_limited or self._is_outdone(c, billed):
                    shown["has_rival"] = True
        return found

    def _is_outdone(self, comparison: Comparison, billed: Mapping[Any, Fraction]) -> bool:
        """Whether another bill sets some reading more conservatively than this one or the meter does."""
        is_high_side = self.question.is_high_side
        figures = {reading.id: comparison.own(reading) for reading in comparison.readings}
        if comparison.bill_counts(is_high_side=is_high_side):
            figures = reconciliation.billed(comparison, is_high_side=is_high_side)
        sign = 1 if is_high_side else -1
        return any((billed.get(key, mwh) - mwh) * sign > 0 for key, mwh in figures.items())

    def _files(self) -> list[MeterFileRead]:
        """Those that took an answer from the uploader, or gave a warning."""
        batches = {reading.batch_id: reading.batch for reading in self.readings}
        found: list[MeterFileRead] = [
            {
                "name": batch.file.name,
                "answers": {key: str(batch.mapping[key]) for key in FILE_ANSWERS if key in batch.mapping},
                "warnings": batch.warnings,
                "register_warnings": batch.register_warnings,
            }
            for batch in batches.values()
            if batch.file
        ]
        return [file for file in found if file["answers"] or file["warnings"]]

    def value(self) -> MeteredValue:
        billed = self._billed()
        value: MeteredValue = {
            "total": formats.plain(formats.total([reading.mwh for reading in self.readings])),
            "readings": [self._reading(reading, billed) for reading in self.readings],
        }
        if files := self._files():
            value["files"] = files
        if self.comparisons:
            value["comparisons"] = compared = self.compared()
            if bills := self._bills(compared):
                value["bills"] = bills
        return value

    def evidence(self, documents: Mapping[str, Evidence]) -> dict[str, CitedDocument]:
        """By id, each file and document behind the value, at the first page used."""
        found: dict[str, CitedDocument] = {}
        for record in [*self.readings, *(other for c in self.comparisons for other in c.others)]:
            if key := record.particulars.get("document"):
                found.setdefault(key, cited(documents[key], record.particulars.get("page")))
            if file := record.batch.file:
                found.setdefault(str(file.id), cited(file))
        return found
