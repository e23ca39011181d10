"""All that a snapshot holds. Days are ISO text, and numbers are decimal text.

Facts are codes, numbers and what people typed. Words are for display: never hash, compare or search them.
"""

from typing import Any, Literal, NotRequired, TypeAlias, TypedDict

from calc.deliveries import ConversionStep

FromTo = TypedDict("FromTo", {"from": str, "to": str})  # both count


class OutlineItem(TypedDict):
    id: str
    kind: str
    name: str
    parent: str | None


class CitedDocument(TypedDict):
    id: str
    name: str
    kind: str  # an `Evidence.Kind`
    sha256: str
    media_type: str
    page: int | None


class FileRows(TypedDict):
    file: str  # its id, which the earliest snapshots lack
    sheet: str
    first: int | None
    last: int | None
    # Of a meter file.
    name: NotRequired[str]
    column: NotRequired[str]


# A metered quantity


class BillNumber(TypedDict):
    series: str  # "invoice" or "joint"
    number: str  # may be empty


class ReadingSource(TypedDict, total=False):
    """Where a reading or a bill came from. With neither `rows` nor `copied`, it was typed."""

    rows: FileRows
    copied: BillNumber  # the bill that serves as this reading
    document: str
    page: int


class Share(TypedDict):
    """Of a pooled meter."""

    own: str
    all: str


class Profile(TypedDict):
    day: str
    early_share: str  # of the reading, before that day


class MeteredReading(FromTo, ReadingSource):
    mwh: str
    share: NotRequired[Share]
    estimate: NotRequired[str]
    profile: NotRequired[Profile]
    partial: NotRequired[bool]
    invoiced_mwh: NotRequired[str]
    bill: NotRequired[Literal["on_record", "removed"]]  # the one that it was copied from


class EnergyForDays(FromTo):
    mwh: str


class BillLimit(EnergyForDays):
    """What a bill allows for its days in the vintage."""

    is_floor: bool
    # Where other periods have counted some of it.
    periods: NotRequired[list[int]]
    submitted: NotRequired[str]
    left_over: NotRequired[str]


class BillSource(ReadingSource):
    number: str


class MeterComparison(FromTo):
    """The main meter against one or more bills, or against the check meter."""

    series: str
    origins: list[BillSource]  # one for each bill
    metered: str
    stated: str
    difference: str
    per_cent: str | None
    state: str  # agrees, differs, copied, days_missing or other_days
    days_missing: int
    counts: bool  # the bill's figure does, and not the meter's
    limits: NotRequired[list[BillLimit]]
    has_rival: NotRequired[bool]


class MeterFileRead(TypedDict):
    name: str
    answers: dict[str, str]  # the uploader's, by the importer's option
    warnings: list[str]  # words, as the uploader read them
    register_warnings: list[str]  # those of them that doubt a register's readings
    how_read: NotRequired[list[str]]  # words: the mapping, in sentences
    doubts_settled: NotRequired[list[str]]  # words: each doubt that the uploader answered, and how


class SubmittedDays(FromTo):
    """Of one vintage of another period."""

    period: int
    readings: list[MeteredReading]
    gaps: list[EnergyForDays]  # as they were filled
    bills: list[EnergyForDays]


class WholeBills(TypedDict, total=False):
    """What a case takes, and the engine shares out. No fingerprint has it: the result is in the value."""

    invoices: list[EnergyForDays]
    joint_readings: list[EnergyForDays]
    adjacent_readings: list[MeteredReading]
    submitted: list[SubmittedDays]
    first_period_start: str
    typed_invoiced_mwh: dict[str, str]  # by a reading's first day, where a person gave it one


class MeteredValue(TypedDict):
    """Every figure in it is in its parameter's unit, those under `mwh` too."""

    total: str  # of an intensive quantity, the mean of its readings, weighted by their days
    is_intensive: NotRequired[bool]
    readings: list[MeteredReading]
    files: NotRequired[list[MeterFileRead]]
    comparisons: NotRequired[list[MeterComparison]]
    # Without `whole_bills`, as in the earlier snapshots, a case takes these and each `invoiced_mwh` instead.
    bills: NotRequired[list[EnergyForDays]]
    whole_bills: NotRequired[WholeBills]
    # How far a gap at an edge of the vintage runs.
    gap_from: NotRequired[str]
    gap_to: NotRequired[str]


# Fuel


class ConvertedDelivery(TypedDict):
    """In the fuel's own unit. It has a `fault`, or else the figures below that."""

    number: str
    day: str
    supplier: str
    document: str
    page: int | None
    rows: NotRequired[FileRows]
    fault: NotRequired[ConversionStep]
    quantity: NotRequired[str]
    ncv: NotRequired[str | None]
    ef: NotRequired[str | None]
    steps: NotRequired[list[ConversionStep]]
    is_outside_ipcc_range: NotRequired[bool]
    has_default_density: NotRequired[bool]


class FuelWorking(TypedDict):
    """The deliveries that a value is averaged over. The quantity burnt has the stock balance too."""

    unit: str
    deliveries: list[ConvertedDelivery]
    bought: NotRequired[str]
    used: NotRequired[str | None]
    opening: NotRequired[str | None]
    closing: NotRequired[str | None]
    last_closing: NotRequired[str | None]


# Parameters


class GridData(TypedDict):
    edition: str
    financial_year: str
    operating_margin: str
    build_margin: str
    combined_margin: str


Value: TypeAlias = str | MeteredValue | GridData | None


class Wording(TypedDict):
    """The question as its signatory read it, because a later rulebook may reword it or drop it."""

    label: str
    symbol: str
    clause: str
    expected_evidence: str
    choice: str  # the label of the one chosen, if any
    objection: str  # why that falls short of the clause, if it does


class KindAndValue(TypedDict):
    kind: str  # a `QuestionKind`
    value: Value


class RegisteredAnswer(KindAndValue):
    unit: str
    choice: str  # as in `Wording`
    is_revised: bool  # the plan has been revised since registration


class StoredParameter(KindAndValue):
    """One answer, as it is stored."""

    key: str
    vintage: str  # empty for the monitoring plan
    item: str
    heading: str  # the names of its item, and of those above it
    field: str
    unit: str
    origin: str
    note: str
    evidence: list[CitedDocument]
    doubtable: bool
    wording: Wording
    fingerprint: str
    needs_evidence: NotRequired[bool]  # its clause demands the expected evidence
    working: NotRequired[FuelWorking]
    # Only where it now differs. None if the registered plan has no such answer.
    at_registration: NotRequired[RegisteredAnswer | None]
    since: NotRequired[int]  # the number of the submission since which its fingerprint has not changed


class RowWords(TypedDict):
    label: str
    symbol: str
    clause: str
    expected_evidence: str
    shown: str  # the value
    origin_name: str
    objection: NotRequired[str]
    registered: NotRequired[str]


class Row(StoredParameter, RowWords):
    """A parameter as it is read: with words that are made then, and never stored."""


# Invoices, for the verifier to hold against their documents


class InvoiceFigure(TypedDict):
    code: str  # export, import, amount, quantity, density, ncv, gcv or ef
    value: str
    unit: str
    key: str  # of the parameter that it serves


class SubmittedInvoice(TypedDict):
    id: str  # ticks are bound to it, so it stays the same through a period's submissions
    fingerprint: str
    series: str  # empty for a delivery of fuel
    number: str
    heading: str
    first_day: str
    last_day: str
    figures: list[InvoiceFigure]
    document: CitedDocument | None


class Place(TypedDict):
    """On a page, in fractions of its width and height."""

    page: int
    left: float
    top: float
    right: float
    bottom: float


class Transcribed(TypedDict):
    """One entry of a record that was confirmed from its document, beside what Satyapan read there."""

    column: str
    unit: str
    value: str  # empty if it was left out
    proposed: str  # empty if nothing was read
    working: str  # how the proposed value was read
    is_pointed: bool  # the entity pointed at the value on the page
    place: Place | None  # of the value
    proposed_place: Place | None


# A registration and a revision


class PlanContents(TypedDict):
    """What every snapshot has."""

    items: list[OutlineItem]  # parents first
    parameters: list[Row]


class YearlyEstimate(FromTo):
    tco2: str


class AppliedMethodology(TypedDict):
    id: str
    code: str
    version: str
    name: str
    title: str
    sector: str
    calls_rulebook: bool  # it counts electricity, generated or consumed
    sha256: str  # of its file
    is_confirmed: bool  # by the registry, when the snapshot was taken


class CreditingTerms(TypedDict):
    """One crediting period, and the design document that was validated for it."""

    design_document: CitedDocument | None
    design_version: str
    validator: str
    validated_on: str | None
    crediting_start: str | None
    crediting_end: str | None
    estimates: list[YearlyEstimate]


class Renewed(TypedDict):
    number: int  # of the crediting period, 2 or more
    first_start: str  # of the project's first


class ProjectDetails(CreditingTerms):
    title: str
    description: str
    entity: str
    state: str
    activity: str
    rulebook: str
    rulebook_name: str  # as it was called then, which says if it was a draft
    parent_methodology: str
    methodology: NotRequired[AppliedMethodology]  # if it is a published one, and not only named
    is_renewable: NotRequired[bool]
    renewed: NotRequired[Renewed]  # in the snapshot of a period that lies in a renewed crediting period
    reference: NotRequired[str]  # in a period's snapshot


class RegistrationSnapshot(PlanContents):
    project: ProjectDetails
    methodology_file: NotRequired[dict[str, Any]]  # the whole of the published methodology


class AnswerChange(TypedDict):
    key: str
    value: Value  # the new one
    is_option: bool
    note: str
    evidence: list[CitedDocument]
    # Words, as they were put to the registry.
    label: str
    before: str  # empty where it was not asked
    after: str
    cautions: list[str]


class ItemChange(TypedDict):
    item: str
    heading: str
    state: str  # added, restored, retired or changed
    lines: list[AnswerChange]
    # Words, as they were put to the registry.
    kind: str
    cautions: list[str]


class RevisionSummary(TypedDict):
    number: int
    applies_from: str
    reason: str
    changes: list[ItemChange]
    renewal: NotRequired[CreditingTerms]  # the crediting period that it opens


class RevisionSnapshot(PlanContents, RevisionSummary):
    evidence: list[CitedDocument]


# A period


class PeriodDays(TypedDict):
    number: int
    start: str
    end: str
    previous_end: str | None


class MaterialityBand(TypedDict):
    from_tco2_per_year: str
    per_cent: str


class SchemeTerms(TypedDict):
    version: int
    vintage_start_month: int
    materiality: list[MaterialityBand]  # empty if the settings held none yet
    leads_to_issuance: bool
    # Earlier snapshots lack these, and so raise no check by them.
    laboratories_need_nabl: NotRequired[bool]
    warming_potentials: NotRequired[dict[str, str]]  # in tCO2e a tonne, by the gas's formula


class CaptiveFigures(TypedDict):
    edition: str
    financial_year: str
    low: str
    high: str


class SnapshotVintage(TypedDict):
    label: str  # such as 2025-26
    start: str
    end: str
    latest_cea: GridData | None
    cea_captive: NotRequired[CaptiveFigures]


class MeterTest(TypedDict):
    serial: str
    date: str
    error: str  # in per cent
    heading: str


_AnyDays = TypedDict("_AnyDays", {"from": str, "to": str}, total=False)


class PreviousFigure(_AnyDays):
    """A parameter in brief. What it has besides its value depends on its kind."""

    value: Value
    unit: NotRequired[str]
    days: NotRequired[int]  # of a meter's last month
    vintage: NotRequired[str]  # of CEA's data, with whether they were the latest
    was_latest: NotRequired[bool]
    choice: NotRequired[str]  # as in `Wording`


class PreviousPeriod(TypedDict):
    """The previous period's latest submission, for checks to compare with."""

    number: int
    figures: dict[str, PreviousFigure]  # by item and field
    plan_version: int


class ApprovedRevision(RevisionSummary):
    id: str
    approved_on: str
    remarks: str
    outside_reference: str


class Snapshot(RegistrationSnapshot):
    """A period's: all that its result rests on. It needs nothing else to be read."""

    period: PeriodDays
    scheme: SchemeTerms
    vintages: list[SnapshotVintage]
    narrative: dict[str, str]  # the monitoring report's sections
    invoices: list[SubmittedInvoice]  # listed on submitting
    # Listed on submitting, by an invoice's id or a certificate's. No verdict rests on them.
    transcripts: NotRequired[dict[str, list[Transcribed]]]
    revisions: list[ApprovedRevision]  # those that it follows
    other_tests: list[MeterTest]  # of its meters, under other versions of the plan
    previous: PreviousPeriod | None


class Patch(TypedDict):
    """What an amendment changes in a snapshot, by id or key. None stands for what was removed."""

    items: dict[str, OutlineItem | None]
    rows: dict[str, Row | None]
