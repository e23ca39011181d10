"""The meters, invoices and files that a snapshot rests on, in a form that two projects can be compared by."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from typing import Any

from calc.decimals import show, trim
from calc.meter_serials import invoice_key, serial_key
from calc.metered_units import ELECTRICITY, kind_of, read_unit
from calc.parsing.periods import Period
from calc.questions.meter_uses import days_in_service
from calc.questions.methodology.own_equations import FIGURE
from calc.questions.methodology.parameters import PARAMETER
from calc.questions.model import AMOUNT, Node, QuestionKind
from common.canonical import fingerprint
from evidence.models import Evidence
from monitoring.metering.failed_calibrations import meters_under, tests_of
from monitoring.models import Reading, Series
from monitoring.snapshotting.cases import tree_of
from monitoring.snapshotting.meter_shares import shares_of
from reference.vintages import DAY
from registry.models import Claim
from snapshots.schema import (
    CitedDocument,
    CreditingTerms,
    PeriodDays,
    PlanContents,
    ProjectDetails,
    RegistrationSnapshot,
    Row,
    SnapshotVintage,
)
from snapshots.values import metered_value

# A tariff order or a manual may rightly serve many projects. These may not.
MEASURES = ("invoice", "joint_reading", "meter_file", "design_document")
FLOWS = {"export_mwh": Reading.Direction.EXPORT, AMOUNT: Reading.Direction.AMOUNT}
# A number as short as "12" names many sellers' invoices, so its quantity must agree too.
DISTINCTIVE = 6
PLACES = 9


@dataclass(frozen=True)
class ClaimedSource:
    kind: str
    identity: list[str]
    name: str
    particulars: dict[str, Any]

    @property
    def key(self) -> str:
        return fingerprint([self.kind, self.identity])


def _runs(point: Node, field: str, days: Period) -> list[list[Any]]:
    """Runs of days with one share of a pooled meter."""
    runs: list[list[Any]] = []
    for taken, share in sorted(shares_of(point, field, days, zero_takes_a_share=True)):
        if runs and runs[-1][1:] == [taken.start - DAY, share]:
            runs[-1][1] = taken.end
        else:
            runs.append([taken.start, taken.end, share])
    return runs


def _meters(row: Row, point: Node, vintage: SnapshotVintage) -> Iterator[ClaimedSource]:
    is_pooled = point["pooled"] == "yes"
    for meter in point.parts("meter"):
        start, end = max(meter["from"] or "", vintage["start"]), min(meter["to"] or "9999", vintage["end"])
        first, last = date.fromisoformat(start), date.fromisoformat(end)
        if first > last:
            continue
        runs = _runs(point, row["field"], Period(first, last)) if is_pooled else [[first, last, "1"]]
        flow = FLOWS.get(row["field"], Reading.Direction.IMPORT)
        particulars = {"is_pooled": is_pooled, "flow": flow, "runs": [list(map(str, run)) for run in runs]}
        yield ClaimedSource(Claim.Kind.METER, [serial_key(meter.name)], meter.name, particulars)


def _planned_meters(project: ProjectDetails, root: Node, submitted_to: str) -> Iterator[ClaimedSource]:
    """Each meter's days in the whole crediting period, which a registration can be compared with."""
    first, last = project["crediting_start"] or str(date.min), project["crediting_end"] or str(date.max)
    crediting = Period(date.fromisoformat(first), date.fromisoformat(last))
    for point in root.walk():
        for meter in point.parts("meter"):
            days = days_in_service(meter, crediting)
            particulars = {
                "is_pooled": point["pooled"] == "yes",
                "in_service": [str(days.start), str(days.end)] if days else [],
                "submitted_to": submitted_to,
            }
            yield ClaimedSource(
                Claim.Kind.METER, [serial_key(meter.name), "planned"], meter.name, particulars
            )


def tests_in(snapshot: PlanContents, period: PeriodDays | None = None) -> Iterator[ClaimedSource]:
    """Each meter's tests, with the submitted days that another project's test of it could bear on."""
    submitted = period and Period(*(date.fromisoformat(period[edge]) for edge in ("start", "end")))
    for meter in meters_under(tree_of(snapshot)):
        days = submitted and days_in_service(meter, submitted)
        particulars = {
            "class": meter["class"],
            "read": [str(days.start), str(days.end)] if days else [],
            "tests": tests_of([meter]),
        }
        yield ClaimedSource(Claim.Kind.METER, [serial_key(meter.name), "tested"], meter.name, particulars)


def _comparable(quantity: str, unit: str) -> dict[str, str]:
    """Energy in MWh, as claims have always had it. Any other quantity says its kind, in one unit for each."""
    if unit == ELECTRICITY:
        return {"quantity": quantity}
    size = Fraction(quantity) * read_unit(unit).size
    if kind_of(unit) == kind_of(ELECTRICITY):
        return {"quantity": trim(show(size / read_unit(ELECTRICITY).size, PLACES))}
    return {"quantity": trim(show(size, PLACES)), "kind": kind_of(unit)}


def _invoice(number: str, days: list[str], stated: dict[str, str]) -> ClaimedSource:
    is_distinctive = len("".join(filter(str.isalnum, number)).lstrip("0")) >= DISTINCTIVE
    particulars = {"days": days, **stated, "is_distinctive": is_distinctive}
    return ClaimedSource(Claim.Kind.INVOICE, [invoice_key(number), *days], number, particulars)


def _invoices(row: Row) -> Iterator[ClaimedSource]:
    """A second scan of an invoice is another file, but has the same number and days."""
    for compared in metered_value(row).get("comparisons", ()) if row["kind"] == QuestionKind.METERED else ():
        for bill in compared["origins"]:
            if compared["series"] == Series.INVOICE and bill["number"]:
                stated = _comparable(compared["stated"], row["unit"])
                yield _invoice(bill["number"], [compared["from"], compared["to"]], stated)
    for delivery in row["working"]["deliveries"] if "working" in row else ():
        if delivery["number"]:
            yield _invoice(
                delivery["number"], [delivery["day"]] * 2, {"quantity": delivery.get("quantity", "")}
            )


def _pooled_meters(node: Node | None) -> list[str]:
    while node and node["pooled"] != "yes":
        node = node.parent
    return sorted(serial_key(meter.name) for meter in node.parts("meter")) if node else []


def _file(document: CitedDocument, *, is_quantity: bool, pooled: list[str]) -> ClaimedSource:
    # Owners share the pooled meter's papers, but each has its own invoice.
    is_shared = document["kind"] != Evidence.Kind.INVOICE
    particulars = {"measures": is_quantity or document["kind"] in MEASURES, "pooled": pooled * is_shared}
    return ClaimedSource(Claim.Kind.FILE, [document["sha256"]], document["name"], particulars)


def _is_quantity(row: Row) -> bool:
    """Whether it is an amount for the period. A rate or a share, such as tCH4/t, may rightly be published."""
    if not row["vintage"]:
        return False
    if row["field"] == FIGURE or row["field"].startswith(PARAMETER):
        powers = [power for __, power in read_unit(row["unit"]).names]
        return bool(powers) and min(powers) > 0
    return row["unit"] == ELECTRICITY or row["field"] in ("quantity", AMOUNT)


def uses_in(
    snapshot: RegistrationSnapshot, submitted: Sequence[SnapshotVintage] = ()
) -> Iterator[ClaimedSource]:
    root = tree_of(snapshot)
    nodes = {node.id: node for node in root.walk()}
    vintages = {vintage["label"]: vintage for vintage in submitted}
    monitored = {(label, node.id): node for label in vintages for node in tree_of(snapshot, label).walk()}
    if design := snapshot["project"]["design_document"]:
        yield _file(design, is_quantity=False, pooled=[])
    yield from _planned_meters(snapshot["project"], root, submitted[-1]["end"] if submitted else "")
    for row in (row for row in snapshot["parameters"] if row["value"] is not None):
        node = nodes[row["item"]]
        if row["kind"] == QuestionKind.METERED:
            yield from _meters(row, monitored[row["vintage"], node.id], vintages[row["vintage"]])
        yield from _invoices(row)
        for document in row["evidence"]:
            yield _file(document, is_quantity=_is_quantity(row), pooled=_pooled_meters(node))


def uses_in_renewal(renewal: CreditingTerms) -> Iterator[ClaimedSource]:
    if design := renewal["design_document"]:
        yield _file(design, is_quantity=False, pooled=[])


def planned_in(snapshot: RegistrationSnapshot, submitted_to: str, until: str) -> Iterator[ClaimedSource]:
    """Its meters, as they would serve to the end of a later crediting period."""
    return _planned_meters({**snapshot["project"], "crediting_end": until}, tree_of(snapshot), submitted_to)
