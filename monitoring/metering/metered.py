"""A metered parameter's value: its records in one vintage, and what `calc` finds when it compares them."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import cast

from calc.decimals import show
from calc.parsing.periods import Period
from calc.questions.model import Question
from calc.rules.metering.bills.among_periods import Limit
from calc.rules.metering.bills.comparing import Agreement, Comparison
from calc.rules.metering.bills.preview import BillsPreview, mwh_text, preview_check_meter
from calc.rules.metering.bills.records import BillKind
from calc.rules.metering.bills.selecting import narrow_for_case, select_for_bills
from calc.rules.metering.bills.share_out import SharedBill
from common import formats
from evidence.models import Evidence
from monitoring.metering.other_periods import OtherPeriods
from monitoring.models import Batch, Reading, Series
from projects.snapshot_rows import cited
from reference.vintages import Vintage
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
    WholeBills,
)
from snapshots.values import overall
from snapshots.words import FILE_ANSWERS, invoice_name

Records = Mapping[str, Sequence[Reading]]  # by series
SERIES_OF = {BillKind.INVOICE: Series.INVOICE, BillKind.JOINT: Series.JOINT, None: Series.CHECK}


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


def _file_read(batch: Batch, name: str) -> MeterFileRead:
    mapping = batch.mapping
    file: MeterFileRead = {
        "name": name,
        "answers": {key: str(mapping[key]) for key in FILE_ANSWERS if key in mapping},
        "warnings": batch.warnings,
        "register_warnings": batch.register_warnings,
    }
    if "how_read" in mapping:
        file["how_read"], file["doubts_settled"] = mapping["how_read"], mapping["doubts_settled"]
    return file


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
        self.question, self.tolerance = question, tolerance
        self._records = {(r.series, r.first_day): r for held in records.values() for r in held}
        main, days = records.get(Series.MAIN, ()), Period(span.start, span.end)
        self.readings = [r for r in main if r.first_day <= span.end and r.last_day >= span.start]
        stated = {series: list(map(self._stated, records.get(series, ()))) for series in Series}
        selected = select_for_bills(
            days,
            stated[Series.MAIN],
            {kind: stated[SERIES_OF[kind]] for kind in BillKind},
            lambda billed: others.submitted(item_id, question, billed.start, billed.end),
        )
        quantity: dict[str, object] = {"readings": list(map(self._stated, self.readings)), **selected}
        if "submitted" in selected:
            quantity["first_period_start"] = str(others.first_day)
        self._bills = BillsPreview(quantity, days, is_high_side=question.is_high_side)
        comparisons = (bill.comparison for bill in self._bills.bills)
        self._whole_bills = cast(WholeBills, narrow_for_case(days, quantity, comparisons))
        bills = stated[Series.INVOICE] or stated[Series.JOINT]
        self._checked = list(preview_check_meter(days, stated[Series.MAIN], stated[Series.CHECK], bills))

    def _stated(self, record: Reading) -> MeteredReading:
        """As a case takes it."""
        applies = {"share": self.question.pooled, "estimate": self.question.estimates}
        given = record.particulars if record.series == Series.MAIN else {}
        kept = ("share", "estimate", "profile", "invoiced_mwh")
        found = {name: given[name] for name in kept if name in given and applies.get(name, True)}
        days = {"from": record.first_day.isoformat(), "to": record.last_day.isoformat()}
        return cast(MeteredReading, {**days, "mwh": record.mwh, **found})

    def _reading(self, reading: Reading) -> MeteredReading:
        found = self._stated(reading)
        if "partial" in reading.particulars:
            found["partial"] = reading.particulars["partial"]
        if (invoiced := self._bills.invoiced_mwh(found)) is not None:
            found["invoiced_mwh"] = invoiced
        if reading.is_from_a_bill:
            found["bill"] = "removed" if reading.has_lost_its_bill else "on_record"
        return {**found, **origin(reading)}

    def _compared_with(self, comparison: Comparison) -> list[Reading]:
        return [self._records[SERIES_OF[comparison.kind], record.days.start] for record in comparison.records]

    def _state(self, comparison: Comparison) -> str:
        agreement, bills = comparison.agreement(self.tolerance), self._compared_with(comparison)
        used = {self._records[Series.MAIN, reading.days.start].bill_id for reading in comparison.readings}
        is_copy = agreement is Agreement.AGREES and used <= {bill.id for bill in bills}
        return "copied" if is_copy else agreement.value

    def _comparison(self, comparison: Comparison) -> MeterComparison:
        metered, bills = comparison.metered.value, self._compared_with(comparison) if comparison.kind else []
        return {
            "series": str(SERIES_OF[comparison.kind]),
            "from": comparison.days.start.isoformat(),
            "to": comparison.days.end.isoformat(),
            "metered": mwh_text(metered),
            "stated": mwh_text(comparison.stated.value),
            "difference": mwh_text(comparison.difference),
            "per_cent": show(comparison.difference / metered * 100, 3) if metered else None,
            "state": self._state(comparison),
            "days_missing": comparison.days_missing,
            "counts": comparison.bill_counts(is_high_side=self.question.is_high_side),
            "origins": [{**origin(bill), "number": bill_number(bill)["number"]} for bill in bills],
        }

    def _limit(self, limit: Limit) -> BillLimit:
        found: BillLimit = {
            "from": limit.days.start.isoformat(),
            "to": limit.days.end.isoformat(),
            "mwh": mwh_text(limit.mwh.value),
            "is_floor": self.question.is_high_side,
        }
        if limit.periods:
            found["submitted"], found["left_over"] = mwh_text(limit.submitted), mwh_text(limit.left_over)
            found["periods"] = list(limit.periods)
        return found

    def _bill(self, bill: SharedBill) -> MeterComparison:
        found = self._comparison(bill.comparison)
        if bill.limits or not bill.comparison.has_same_days:
            found["limits"] = list(map(self._limit, bill.limits))
        if found["state"] == Agreement.DIFFERS and self._bills.is_overruled(bill):
            found["has_rival"] = True
        return found

    def compared(self) -> list[MeterComparison]:
        return [*map(self._bill, self._bills.bills), *map(self._comparison, self._checked)]

    def _files(self) -> list[MeterFileRead]:
        """Those of which there is something to tell: how it was read, an answer or a warning."""
        batches = {reading.batch_id: reading.batch for reading in self.readings}
        found = (_file_read(batch, batch.file.name) for batch in batches.values() if batch.file)
        return [file for file in found if file["answers"] or file["warnings"] or "how_read" in file]

    def value(self) -> MeteredValue:
        readings, is_intensive = list(map(self._reading, self.readings)), self.question.is_intensive
        value: MeteredValue = {
            "total": formats.plain(overall(readings, is_intensive=is_intensive)),
            "readings": readings,
        }
        if is_intensive:
            value["is_intensive"] = True
        if files := self._files():
            value["files"] = files
        if compared := self.compared():
            value["comparisons"] = compared
        if limits := self._bills.limits():
            value["bills"] = cast(list[EnergyForDays], limits)
        if self._whole_bills:
            value["whole_bills"] = self._whole_bills.copy()
            if typed := [r for r in self.readings if "invoiced_mwh" in r.particulars]:
                by_day = {
                    reading.first_day.isoformat(): reading.particulars["invoiced_mwh"] for reading in typed
                }
                value["whole_bills"]["typed_invoiced_mwh"] = by_day
        return value

    def evidence(self, documents: Mapping[str, Evidence]) -> dict[str, CitedDocument]:
        """By id, each file and document behind the value, at the first page used."""
        found: dict[str, CitedDocument] = {}
        compared = [*(bill.comparison for bill in self._bills.bills), *self._checked]
        for record in [*self.readings, *(other for c in compared for other in self._compared_with(c))]:
            if key := record.particulars.get("document"):
                found.setdefault(key, cited(documents[key], record.particulars.get("page")))
            if file := record.batch.file:
                found.setdefault(str(file.id), cited(file))
        return found
