"""Checks that no meter, and no series of readings, counts twice within a project."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import combinations, pairwise, product

from calc.meter_serials import invoice_key, is_same_serial
from calc.meter_sharing import Excess, MeterUse, Taken, by_meter, excesses
from calc.metered_units import kind_of, read_unit
from calc.parsing.periods import Period, runs
from calc.questions.meter_uses import days_in_service, metered_questions, uses_of
from calc.questions.model import AMOUNT, Node, Question
from common import formats
from monitoring.checks.check import Check, amount, check, listed
from monitoring.checks.context import CheckContext
from monitoring.checks.generation import alike, described
from monitoring.models import Series
from monitoring.snapshotting.cases import tree_of
from monitoring.snapshotting.meter_shares import shares_of
from reference.vintages import DAY, edges, length
from snapshots.schema import EnergyForDays, Row, Snapshot
from snapshots.values import metered_value

# Twin machines may agree for a few round figures, but not for this many different ones.
BEYOND_CHANCE = 7
# Two records of one meter may be rounded differently.
ROUNDING = Fraction("0.001")


def _taken(point: Node, question: Question, days: Period) -> list[Taken]:
    return shares_of(point, question.field, days, zero_takes_a_share=question.is_high_side)


def _size(figure: str | Decimal, row: Row) -> tuple[str, Fraction]:
    """Equal for 1 t and 1,000 kg, and never for figures of different kinds."""
    return kind_of(row["unit"]), Fraction(figure) * read_unit(row["unit"]).size


def _totals(row: Row, days: set[date]) -> dict[date, tuple[Decimal, int]]:
    """At each reading's first day and after its last: the total and days read so far, around those days."""
    found, energy, count = {}, Decimal(0), 0
    for reading in sorted(metered_value(row)["readings"], key=edges):
        first, last = edges(reading)
        if not days.isdisjoint(Period(first, last)):
            found[first] = energy, count
            energy, count = energy + Decimal(reading["mwh"]), count + length(first, last)
            found[last + DAY] = energy, count
    return found


def _days_read(row: Row) -> set[date]:
    return {day for reading in metered_value(row)["readings"] for day in Period(*edges(reading))}


def _differences(one: Row, other: Row, days: set[date]) -> Iterator[str]:
    """Over each stretch that both read in full, so that daily readings compare with monthly ones."""
    series, unmatched = (_totals(one, days), _totals(other, days)), days & _days_read(one) & _days_read(other)
    for first, after in pairwise(sorted(series[0].keys() & series[1].keys())):
        ours, theirs = (totals[after][0] - totals[first][0] for totals in series)
        if all(totals[after][1] - totals[first][1] == (after - first).days for totals in series):
            unmatched -= set(Period(first, after - DAY))
            sizes = _size(ours, one)[1], _size(theirs, other)[1]
            if abs(sizes[0] - sizes[1]) > ROUNDING * max(sizes):
                when = formats.days(first, after - DAY)
                yield f"{amount(ours, one)} against {amount(theirs, other)} for {when}"
    for run in runs(sorted(unmatched)):
        yield f"readings that start and end on different days for {formats.days(run.start, run.end)}"


def _records(row: Row) -> dict[tuple[object, ...], EnergyForDays]:
    """The bills and the rows of files behind a quantity, by what a second copy of each would share."""
    digests = {document["id"]: document["sha256"] for document in row["evidence"]}
    found: dict[tuple[object, ...], EnergyForDays] = {}
    for reading in metered_value(row)["readings"]:
        if (rows := reading.get("rows")) and rows["file"] and Decimal(reading["mwh"]):
            place = digests[rows["file"]], rows["sheet"], rows["column"], rows["first"], rows["last"]
            found[(reading["from"], reading["to"], _size(reading["mwh"], row), *place)] = reading
    for bill in metered_value(row).get("comparisons", ()):
        if bill["series"] != Series.CHECK and Decimal(bill["stated"]):
            scans = [digests[each["document"]] for each in bill["origins"] if "document" in each]
            numbers = [invoice_key(each["number"]) for each in bill["origins"] if each["number"]]
            for mark in (*scans, *([(bill["series"], *numbers)] if numbers else [])):
                stated: EnergyForDays = {"from": bill["from"], "to": bill["to"], "mwh": bill["stated"]}
                found[bill["from"], bill["to"], _size(bill["stated"], row), mark] = stated
    return found


class _Vintage:
    def __init__(self, subject: CheckContext, label: str) -> None:
        self.subject, self.label = subject, label
        self.questionnaire = subject.rulebook.questionnaire
        self.root = tree_of(subject.snapshot, label)

    @cached_property
    def uses(self) -> dict[MeterUse, Row]:
        found = uses_of(self.questionnaire, self.root, Period(*self.subject.days(self.label)), _taken)
        return {
            use: row for use, point, q in found if (row := self.subject.row(point.id, q.field, self.label))
        }

    @cached_property
    def excesses(self) -> list[Excess]:
        return excesses(self.uses)

    def shared_meters(self) -> Iterator[Check]:
        for excess in self.excesses:
            at = ([use for use in excess.uses if not use.is_export] or excess.uses)[-1]
            yield check(excess.check.code, "blocking", excess.words(formats.day), self.uses[at])

    def differing_readings(self) -> Iterator[Check]:
        """A meter that is subtracted from one total and added to another must read the same in both."""
        pairs = (pair for uses in by_meter(self.uses) for pair in combinations(uses, 2))
        for one, other in pairs:
            if one.is_subtracted == other.is_subtracted or one.is_export or other.is_export:
                continue
            served = set(one.in_service.within(other.in_service) or ())
            if differences := list(_differences(self.uses[one], self.uses[other], served)):
                message = (
                    f"Meter {one.serial} has one set of readings for {one.name}, and another for "
                    f"{other.name}: {listed(differences)}. Give both the same readings."
                )
                yield check("meter_readings_differ", "blocking", message, self.uses[other])

    def same_readings(self) -> Iterator[Check]:
        """One file given for two sources, or one meter under a mistyped serial number."""
        having: dict[tuple[object, ...], list[str]] = defaultdict(list)
        for row in (row for row in self.subject.metered if row["vintage"] == self.label):
            for reading in metered_value(row)["readings"]:
                if figure := Decimal(reading["mwh"]):
                    having[reading["from"], reading["to"], figure, row["unit"]].append(row["key"])
        groups = dict.fromkeys(tuple(keys) for keys in having.values() if len(keys) > 1)
        earning = self._earning({key for keys in groups for key in keys})
        pairs = dict.fromkeys(pair for keys in groups for pair in pairwise(k for k in keys if k in earning))
        for one, other in pairs:
            yield from self._same(*sorted((self.subject.rows[one], self.subject.rows[other]), key=_is_drawn))

    def _earning(self, keys: set[str]) -> set[str]:
        """Those that are added up, and of which more raises the reductions."""
        items = {self.subject.rows[key]["item"] for key in keys}
        return {
            row["key"]
            for point in self.root.walk()
            if point.id in items and point["sign"] != "subtract"
            for question in metered_questions(self.questionnaire, point)
            if not (question.is_high_side or question.is_intensive)
            if (row := self.subject.row(point.id, question.field, self.label))
        }

    def _apart(self, one: Row, other: Row, readings: Sequence[EnergyForDays]) -> list[EnergyForDays]:
        """Less those of days on which one meter serves both: its shares decide."""
        within, shared = Period(*self.subject.days(self.label)), set[date]()
        for pair in product(*(self.subject.nodes[row["item"]].parts("meter") for row in (one, other))):
            if is_same_serial(pair[0].name, pair[1].name):
                shared |= set(days_in_service(pair[0], within) or ()) & set(
                    days_in_service(pair[1], within) or ()
                )
        return [r for r in readings if not shared.issuperset(Period(*edges(r)).within(within) or ())]

    def same_records(self) -> Iterator[Check]:
        """However few its figures, one bill or one column of a file is not two quantities by chance."""
        rows = [row for row in self.subject.metered if row["vintage"] == self.label]
        earning, first_use = self._earning({row["key"] for row in rows}), dict[tuple[object, ...], str]()
        repeated: dict[tuple[str, str], dict[str, EnergyForDays]] = defaultdict(dict)
        for row in (row for row in rows if row["key"] in earning):
            for identity, record in _records(row).items():
                if (earlier := first_use.setdefault(identity, row["key"])) != row["key"]:
                    repeated[earlier, row["key"]][record["from"]] = record
        for keys, records in repeated.items():
            one, other = (self.subject.rows[key] for key in keys)
            if same := self._apart(one, other, list(records.values())):
                message = (
                    f"This and {one['heading']} rest on the same bill, or the same rows of one file: "
                    f"{described(same, other)}. Give each its own."
                )
                yield check("same_record", "blocking", message, other)

    def _same(self, one: Row, other: Row) -> Iterator[Check]:
        if not (same := self._apart(one, other, alike(one, other))):
            return
        found = f"This and {one['heading']} have the same readings: {described(same, one)}."
        if _is_drawn(one) != _is_drawn(other) and AMOUNT not in (one["field"], other["field"]):
            rule = "The same electricity cannot count as both export and baseline consumption."
            yield check("counted_twice", "blocking", f"{found} {rule}", other)
            return
        is_chance = len({Decimal(reading["mwh"]) for reading in same}) < BEYOND_CHANCE
        message = f"{found} Check that one meter's readings were not entered for both."
        yield check("same_readings", "warning" if is_chance else "blocking", message, other)


def _is_drawn(row: Row) -> bool:
    return row["field"] != "export_mwh"


def checks(subject: CheckContext) -> Iterator[Check]:
    for vintage in (_Vintage(subject, label) for label in subject.vintages):
        yield from vintage.shared_meters()
        yield from vintage.differing_readings()
        yield from vintage.same_readings()
        yield from vintage.same_records()


def meters_counted_twice(snapshot: Snapshot) -> list[str]:
    """What no reason can excuse. It is read from the snapshot, as an older result may lack the check."""
    subject = CheckContext(snapshot, [])
    found = (excess for label in subject.vintages for excess in _Vintage(subject, label).excesses)
    return [excess.words(formats.day) for excess in found if not excess.may_be_right]
