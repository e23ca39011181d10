"""A metered parameter's value: its readings in one vintage, and how they compare with the other records."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from calc.decimals import show, trim
from calc.questions.model import Question
from common import formats
from evidence.models import Evidence
from monitoring.metering import reconciliation
from monitoring.metering.bill_limits import Limit, SpreadBill
from monitoring.metering.other_periods import OtherPeriods
from monitoring.metering.reconciliation import ONE_KWH, PLACES, Comparison, Fit, rounded
from monitoring.models import BILLS, Reading, Series
from phrases import _
from projects.rows import Row, cited
from reference.vintages import Vintage, edges

Records = Mapping[str, Sequence[Reading]]  # by series
ANSWERS = {
    "unit": "unit",
    "kind": _("read as"),
    "multiplier": _("multiplying factor"),
    "date": _("for the day"),
    "date_order": _("date order"),
    "decimal": "decimal",
    "keep_row": _("doubtful rows kept:"),
    "skip_row": _("rows skipped:"),
}


def _text(mwh: Fraction) -> str:
    return trim(show(mwh, PLACES))


def bill_name(bill: Reading) -> str:
    return f"{Series(bill.series).label} {bill.particulars.get('number', '')}".strip()


def origin(reading: Reading) -> dict[str, Any]:
    """Where a reading or a bill came from: in words, and as a link to a file's rows or a document's page."""
    given, file, mapping = reading.particulars, reading.batch.file, reading.batch.mapping
    found: dict[str, Any] = {"source": given.get("copied", _("Typed in"))}
    if file:
        first, last = reading.first_row, reading.last_row
        rows = (
            _("row {first}").format(first=first)
            if first == last
            else _("rows {first} to {last}").format(first=first, last=last)
        )
        is_second = reading.direction == "import" and "import_column" in mapping
        found["source"] = f"{file.name}, “{mapping['import_column' if is_second else 'column']}”, {rows}"
        found["rows"] = {
            "file": str(file.id),
            "sheet": mapping.get("sheet", ""),
            "first": first,
            "last": last,
        }
    return found | {name: given[name] for name in ("document", "page") if name in given}


def origin_name(row: Row) -> str:
    """A sum of bills and readings must not read as either alone."""
    from_bills = {"bill" in reading for reading in row["value"]["readings"]}
    return _("Invoice in part") if from_bills == {True, False} else row["origin_name"]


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

    def _stated_limit(self, limit: Limit) -> dict[str, Any]:
        is_floor = self.question.is_high_side
        mwh = _text(rounded(limit.mwh, up=is_floor))
        found = {"from": str(limit.first), "to": str(limit.last), "mwh": mwh, "is_floor": is_floor}
        made_up = {"submitted": _text(limit.submitted), "left_over": _text(limit.left_over)}
        return {**found, **made_up, "periods": list(limit.periods)} if limit.periods else found

    def _bills(self, compared: Sequence[Mapping[str, Any]]) -> list[dict[str, str]]:
        """As a case takes them. Of two for the same days, the more conservative is enough."""
        by_days: dict[tuple[str, str], list[str]] = {}
        for limit in (limit for comparison in compared for limit in comparison.get("limits", ())):
            by_days.setdefault((limit["from"], limit["to"]), []).append(limit["mwh"])
        pick = max if self.question.is_high_side else min
        return [
            {"from": a, "to": b, "mwh": pick(mwh, key=Fraction)} for (a, b), mwh in sorted(by_days.items())
        ]

    def _reading(self, reading: Reading, billed: Mapping[Any, Fraction]) -> dict[str, Any]:
        applies = {"share": self.question.pooled, "estimate": self.question.estimates}
        given = reading.particulars
        kept = ("share", "estimate", "profile", "partial", "invoiced_mwh")
        found = {name: given[name] for name in kept if name in given and applies.get(name, True)}
        if reading.id in billed and billed[reading.id] != Fraction(given.get("invoiced_mwh", -1)):
            found["invoiced_mwh"] = _text(billed[reading.id])
        if reading.is_from_a_bill:
            found["bill"] = "removed" if reading.has_lost_its_bill else "on_record"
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
        bills = {bill.id for bill in comparison.others}
        return "copied" if all(reading.bill_id in bills for reading in comparison.readings) else "agrees"

    def _comparison(self, comparison: Comparison) -> dict[str, Any]:
        metered, stated, is_check = comparison.metered, comparison.stated, comparison.series == Series.CHECK
        limits = [self._stated_limit(limit) for limit in self._limits(comparison)]
        return {
            "series": str(comparison.series),
            "name": _("Check meter") if is_check else _(" and ").join(map(bill_name, comparison.others)),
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
            **({"limits": limits} if limits or not (is_check or comparison.fit == Fit.SAME_DAYS) else {}),
        }

    def compared(self) -> list[dict[str, Any]]:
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

    def _files(self) -> list[dict[str, Any]]:
        """Those that took an answer from the uploader, or gave a warning."""
        batches = {reading.batch_id: reading.batch for reading in self.readings}
        found = [
            {
                "name": batch.file.name,
                "answers": [
                    f"{words} {batch.mapping[key]}" for key, words in ANSWERS.items() if key in batch.mapping
                ],
                "warnings": batch.warnings,
            }
            for batch in batches.values()
            if batch.file
        ]
        return [file for file in found if file["answers"] or file["warnings"]]

    def value(self) -> dict[str, Any]:
        billed = self._billed()
        value: dict[str, Any] = {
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

    def bounding(self, submitted: Mapping[str, Any]) -> dict[str, Any]:
        """A submitted value, held to these bills as well as to those that it had."""
        now, pick = self.value(), max if self.question.is_high_side else min
        billed = {edges(each): each["invoiced_mwh"] for each in now["readings"] if "invoiced_mwh" in each}
        readings = [
            {**each, "invoiced_mwh": pick(mwh, each.get("invoiced_mwh", mwh), key=Fraction)}
            if (mwh := billed.get(edges(each)))
            else each
            for each in submitted["readings"]
        ]
        bills = self._bills([*submitted.get("comparisons", ()), *now.get("comparisons", ())])
        return {**submitted, "readings": readings, **({"bills": bills} if bills else {})}

    def evidence(self, documents: Mapping[str, Evidence]) -> dict[str, dict[str, Any]]:
        """By id, each file and document behind the value, at the first page used."""
        found: dict[str, dict[str, Any]] = {}
        for record in [*self.readings, *(other for c in self.comparisons for other in c.others)]:
            if key := record.particulars.get("document"):
                found.setdefault(key, cited(documents[key], record.particulars.get("page")))
            if file := record.batch.file:
                found.setdefault(str(file.id), cited(file))
        return found
