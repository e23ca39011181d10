"""Where each invoice of a submission stands with the verifier."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any, Literal

from django.db.models import Exists, OuterRef

from calc.questions.model import AMOUNT
from common import formats
from common.errors import NotFound
from monitoring.models import Period, Submission
from phrases import _
from snapshots import format1
from snapshots.schema import InvoiceFigure, MeterComparison, Place, Row, SubmittedInvoice, Transcribed
from snapshots.values import changes_in, metered_value, rows_by_key
from verification.invoices.matching import SearchResult
from verification.models import Disposal, Finding, InvoiceSearch, InvoiceTick
from verification.review.draft_findings import DraftFinding, drafts_of

# In the order in which they are listed: each state's name, and its tag's colour.
STATES = {
    "not_found": (_("Not in its document"), "warning"),
    "repeated": (_("Same file as another"), "warning"),
    "differs": (_("Differs from the meter"), "warning"),
    "raised": (_("Finding raised"), "raised"),
    "changed": (_("Changed by the entity"), "changed"),
    "unread": (_("To read by eye"), ""),
    "bare": (_("No document"), ""),
    "found": (_("Found in its document"), "note"),
    "checked": (_("Checked"), "done"),
}
SUSPECT = ("not_found", "repeated", "differs")


@dataclass(frozen=True)
class FigureMatch:
    """One typed figure, with what the document and the meter say of it."""

    figure: InvoiceFigure
    sought: SearchResult | None
    comparison: MeterComparison | None

    @property
    def is_missing(self) -> bool:
        return self.sought is not None and not self.sought["is_found"]

    @property
    def differs(self) -> bool:
        return self.comparison is not None and self.comparison["state"] == "differs"

    @property
    def is_electricity(self) -> bool:
        return self.figure["code"] != AMOUNT

    @property
    def shown(self) -> dict[str, str]:
        """The comparison's figures with their unit. Electricity is billed in whole kWh."""
        places, unit = 0 if self.is_electricity else 3, self.figure["unit"]
        numbers = {name: formats.number(figure, places) for name, figure in self.as_billed.items()}
        if self.as_billed.get("difference", 0) > 0:
            numbers["difference"] = "+" + numbers["difference"]
        return {name: f"{number}\xa0{unit}".rstrip() for name, number in numbers.items()}

    @property
    def as_billed(self) -> dict[str, Decimal]:
        """The comparison's figures, in the unit that bills use."""
        names: tuple[Literal["metered", "stated", "difference"], ...] = ("metered", "stated", "difference")
        places = 3 if self.is_electricity else 0
        return (
            {name: Decimal(self.comparison[name]).scaleb(places) for name in names} if self.comparison else {}
        )


@dataclass(frozen=True)
class InvoiceStatus:
    invoice: SubmittedInvoice
    lines: list[FigureMatch]
    drafts: list[DraftFinding]  # of its difference from the meter
    tick: InvoiceTick | None
    twin: SubmittedInvoice | None  # an earlier invoice with the same figures, from a copy of the same file
    transcript: list[Transcribed]  # empty if it was typed

    @property
    def changed(self) -> list[Transcribed]:
        return changes_in(self.transcript)

    @property
    def place(self) -> Place | None:
        """Of what the verifier should look at first."""
        codes = [line.figure["code"] for line in self.lines]
        figures = [entry["place"] for entry in self.transcript if entry["column"] in codes]
        return next(filter(None, [*(entry["proposed_place"] for entry in self.changed), *figures]), None)

    @property
    def finding(self) -> Finding | None:
        acts = [self.tick, *(draft.disposal for draft in self.drafts)]
        return next((act.finding for act in acts if act and act.finding), None)

    @property
    def is_missing(self) -> bool:
        return any(line.is_missing for line in self.lines)

    @property
    def is_found(self) -> bool:
        return all(line.sought and line.sought["is_found"] for line in self.lines)

    @property
    def open_drafts(self) -> list[DraftFinding]:
        return [draft for draft in self.drafts if not draft.disposal]

    @cached_property
    def state(self) -> str:
        if self.is_missing and not self.tick:
            return "not_found"
        if self.twin and not self.tick:
            return "repeated"
        if self.open_drafts:
            return "differs"
        if self.finding:
            return "raised"
        if self.tick:
            return "checked"
        if not self.invoice["document"]:
            return "bare"
        if self.changed:
            return "changed"
        return "found" if self.is_found else "unread"

    @property
    def is_suspect(self) -> bool:
        return self.state in SUSPECT

    @property
    def state_name(self) -> str:
        return STATES[self.state][0]

    @property
    def tag(self) -> str:
        return STATES[self.state][1]

    @property
    def key(self) -> str:
        """Of the parameter that a finding would concern."""
        return max(self.lines, key=lambda line: (line.is_missing, line.differs)).figure["key"]

    @property
    def urgency(self) -> tuple[int, Decimal]:
        apart = [abs(line.as_billed["difference"]) for line in self.lines if line.differs]
        return list(STATES).index(self.state), -max(apart, default=Decimal(0))


class InvoiceReview:
    def __init__(self, submission: Submission, search: InvoiceSearch | None = None) -> None:
        self.submission = submission
        self.search = (
            search or InvoiceSearch.objects.filter(submission=submission).select_related("job").first()
        )

    @cached_property
    def entries(self) -> list[InvoiceStatus]:
        """What most needs a look comes first."""
        submission = self.submission
        if not (invoices := submission.snapshot["invoices"]):
            return []
        ticks = InvoiceTick.objects.filter(period=submission.period_id, engagement=submission.engagement_id)
        latest = {tick.invoice: tick for tick in ticks.select_related("finding", "author__user")}
        drafts = [draft for draft in drafts_of(submission) if draft.check["code"] == "bill_differs"]
        rows, sought, entries = rows_by_key(submission.snapshot), self.search and self.search.sought, []
        twins = dict(_twins(invoices))
        for invoice in invoices:
            found = (sought or {}).get(invoice["id"]) or [None] * len(invoice["figures"])
            lines = [
                FigureMatch(figure, each, _comparison(invoice, rows[figure["key"]]))
                for figure, each in zip(invoice["figures"], found, strict=True)
            ]
            own = [draft for line in lines if line.differs for draft in drafts if _is_about(draft, line)]
            key, transcript = invoice["id"], submission.snapshot.get("transcripts", {}).get(invoice["id"], [])
            entries.append(InvoiceStatus(invoice, lines, own, latest.get(key), twins.get(key), transcript))
        return sorted(entries, key=lambda entry: entry.urgency)

    def entry(self, invoice_id: str) -> InvoiceStatus:
        for entry in self.entries:
            if entry.invoice["id"] == invoice_id:
                return entry
        raise NotFound

    def concerned_by(self, finding: Finding) -> InvoiceStatus | None:
        """The invoice that it was raised on, as that now stands."""
        ticked = InvoiceTick.objects.filter(finding=finding, engagement=self.submission.engagement_id).first()
        if ticked is None or finding.run is None:
            return None
        then = next(each for each in finding.run.snapshot["invoices"] if each["id"] == ticked.invoice)
        alike = (e for e in self.entries if _known_by(e.invoice) == _known_by(then))
        return min(alike, key=lambda entry: entry.invoice["id"] != ticked.invoice, default=None)

    @property
    def counts(self) -> list[tuple[str, str, int]]:
        counts = Counter(entry.state for entry in self.entries)
        return [(state, name, counts[state]) for state, (name, _) in STATES.items() if counts[state]]

    @property
    def to_look_into(self) -> list[InvoiceStatus]:
        return [entry for entry in self.entries if entry.is_suspect]

    def next_to_check(self, after: str = "") -> InvoiceStatus | None:
        waiting = (entry for entry in self.entries if entry.state in (*SUSPECT, "changed", "unread"))
        return next((entry for entry in waiting if entry.invoice["id"] != after), None)

    @property
    def suspects(self) -> dict[str, list[str]]:
        """As `InvoiceSearch.suspects` keeps them."""
        acts = {entry.invoice["id"]: [draft.id for draft in entry.drafts] for entry in self.entries}
        for entry in (entry for entry in self.entries if entry.is_missing or entry.twin):
            acts[entry.invoice["id"]].append(entry.invoice["id"])
        return {invoice: needed for invoice, needed in acts.items() if needed}


def _known_by(invoice: SubmittedInvoice) -> tuple[str, ...]:
    """Through a correction of its figures."""
    return invoice["heading"], invoice["series"], invoice["number"], invoice["first_day"]


def _twins(invoices: Sequence[SubmittedInvoice]) -> Iterator[tuple[str, SubmittedInvoice]]:
    """One upload may be a statement of many like deliveries. A second upload of it is suspect."""
    first: dict[object, tuple[str, SubmittedInvoice]] = {}
    for invoice in invoices:
        if document := invoice["document"]:
            alike = (
                document["sha256"],
                document["page"],
                *(figure["value"] for figure in invoice["figures"]),
            )
            upload, earlier = first.setdefault(alike, (document["id"], invoice))
            if upload != document["id"]:
                yield invoice["id"], earlier


def _comparison(invoice: SubmittedInvoice, row: Row) -> MeterComparison | None:
    """Several bills may share one."""
    held = metered_value(row).get("comparisons", ()) if invoice["series"] and row["value"] else ()
    own = (
        c for c in held if c["series"] == invoice["series"] and c["from"] <= invoice["first_day"] <= c["to"]
    )
    return next(own, None)


def _is_about(draft: DraftFinding, line: FigureMatch) -> bool:
    check, compared = draft.check, line.comparison
    if compared is None or check["key"].partition(".")[2] != line.figure["key"].partition(".")[2]:
        return False
    if "bills" not in check:
        return format1.is_check_on(check, compared)
    return bool(check["bills"] == [compared["series"], compared["from"], compared["to"]])


def suspects_in(periods: Sequence[Period]) -> dict[Any, int]:
    """By period, how many invoices are still to be looked into. It opens no snapshot."""
    later = Submission.objects.filter(
        period=OuterRef("submission__period"), number__gt=OuterRef("submission__number")
    )
    searches = InvoiceSearch.objects.filter(~Exists(later), submission__period__in=periods)
    whose = ("submission__period", "submission__engagement")
    done = {
        *InvoiceTick.objects.filter(period__in=periods).values_list("period", "engagement", "invoice"),
        *Disposal.objects.filter(period__in=periods).values_list("period", "engagement", "draft"),
    }
    return {
        period: sum(any((period, engagement, act) not in done for act in acts) for acts in suspects.values())
        for period, engagement, suspects in searches.values_list(*whose, "suspects")
    }
