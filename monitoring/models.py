from functools import cached_property
from typing import Any, cast

from django.db import models
from django.urls import reverse
from django.utils import timezone

from accounts.models import Membership
from common.models import Record
from evidence.models import Blob, Evidence
from jobs.models import Job
from phrases import _
from projects.models import Engagement, Item, Project, StoredAnswer
from projects.plan.versions import approved_revisions, version_on
from reference.models import SchemeSettings
from reference.vintages import Vintage, vintages
from snapshots.schema import Patch, Snapshot
from snapshots.storage import from_stored, patch_from_stored, patch_to_stored
from snapshots.words import SERIES_NAMES


class Status(models.TextChoices):
    DRAFT = "draft", _("Draft")
    SUBMITTED = "submitted", _("Submitted")
    IN_REVIEW = "in_review", _("In review")
    RETURNED = "returned", _("Returned")
    WITHDRAWN = "withdrawn", _("Withdrawn")
    TECHNICAL_REVIEW = "technical_review", _("Technical review")
    SIGNED = "signed", _("Signed")
    ACCEPTED = "accepted", _("Accepted")
    ISSUED = "issued", _("Issued")
    DISCARDED = "discarded", _("Discarded")


EDITABLE = (Status.DRAFT, Status.RETURNED, Status.WITHDRAWN)
ACCEPTED = (Status.ACCEPTED, Status.ISSUED)
SIGNED = (Status.SIGNED, *ACCEPTED)


class Period(Record):
    """A monitoring period: the entity's working copy. Other organisations read its submissions."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="periods")
    number = models.PositiveIntegerField()
    start = models.DateField()
    end = models.DateField()
    scheme = models.ForeignKey(SchemeSettings, models.PROTECT, related_name="+")
    status = models.CharField(max_length=20, choices=Status, default=Status.DRAFT)
    status_since = models.DateTimeField(default=timezone.now)
    revision = models.PositiveIntegerField(default=0, help_text="Counts the period's moves.")
    narrative = models.JSONField(default=dict, help_text="The monitoring report's sections, where edited.")
    is_uncertified = models.BooleanField(default=False, help_text="Its signed opinion certifies nothing.")
    awaits_issuance = models.BooleanField(default=False, help_text="It is accepted, and credits are due.")

    class Meta:
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(
                fields=["project", "number"],
                condition=~models.Q(status="discarded"),
                name="one_period_per_number",
            ),
            models.CheckConstraint(
                condition=models.Q(start__lte=models.F("end")), name="period_runs_forward"
            ),
        ]
        indexes = [
            models.Index(fields=["status", "status_since", "awaits_issuance"], name="waiting_periods"),
            models.Index(fields=["project", "status"], name="stages_of_a_project"),
        ]

    def get_absolute_url(self) -> str:
        return reverse("period", args=[self.id])

    @property
    def is_editable(self) -> bool:
        return self.status in EDITABLE

    @property
    def vintages(self) -> list[Vintage]:
        return vintages(self.start, self.end, self.scheme.vintage_start_month)

    @property
    def plan_version(self) -> int:
        """The version of the monitoring plan that is in force on its days."""
        return version_on(self.project, self.start)

    @property
    def plan_query(self) -> str:
        """How a link to a page of the plan starts its query, to reach that version."""
        return f"plan={self.plan_version}&" if approved_revisions(self.project) else ""

    @property
    def latest_submission(self) -> "Submission | None":
        return self.submissions.last()

    @property
    def siblings(self) -> "models.QuerySet[Period]":
        return self.project.periods.exclude(status=Status.DISCARDED).exclude(id=self.id)

    @property
    def previous(self) -> "Period | None":
        return self.siblings.filter(number__lt=self.number).last()


class Parameter(StoredAnswer):
    period = models.ForeignKey(Period, models.PROTECT, related_name="parameters")
    vintage = models.CharField(max_length=7)
    # The vintage's days when it was given. If they change, it stays for them.
    first_day = models.DateField()
    last_day = models.DateField()
    saved_at = models.DateTimeField(auto_now=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["period", "vintage", "item", "field", "first_day", "last_day"],
                name="one_parameter_per_key_and_days",
            )
        ]


class Series(models.TextChoices):
    """The records of one metering point. Only the main meter's are added up; the rest are held against it."""

    MAIN = "main", SERIES_NAMES["main"]
    CHECK = "check", SERIES_NAMES["check"]
    INVOICE = "invoice", SERIES_NAMES["invoice"]
    JOINT = "joint", SERIES_NAMES["joint"]


BILLS = (Series.INVOICE, Series.JOINT)


class Batch(Record):
    """Readings that arrived together: from one file, or typed."""

    item = models.ForeignKey(Item, models.CASCADE, related_name="batches")
    series = models.CharField(max_length=7, choices=Series, default=Series.MAIN)
    file = models.ForeignKey(Evidence, models.PROTECT, null=True, related_name="+")
    mapping = models.JSONField(default=dict, help_text="How the file was read.")
    warnings = models.JSONField(default=list, help_text="What its uploader was told, for the verifier too.")
    register_warnings = models.JSONField(default=list, help_text="Those that doubt a register's readings.")
    added_by = models.ForeignKey(Membership, models.PROTECT, related_name="+")


class Reading(Record):
    """It belongs to the point that is metered: one month's bill may span a change of meter."""

    class Direction(models.TextChoices):
        EXPORT = "export"
        IMPORT = "import"
        AMOUNT = "amount"  # of any other quantity than electricity

    item = models.ForeignKey(Item, models.CASCADE, related_name="readings")
    batch = models.ForeignKey(Batch, models.CASCADE, related_name="readings")
    series = models.CharField(max_length=7, choices=Series, default=Series.MAIN)
    direction = models.CharField(max_length=6, choices=Direction)
    first_day = models.DateField()
    last_day = models.DateField()
    # In its question's unit, which for an amount is seldom MWh.
    mwh = models.CharField(max_length=80, help_text="Decimal text: SQLite's decimals are floats.")
    # Any share, invoiced_mwh, profile, estimate or partial; a bill's number, document and page; and
    # under `copied`, the series and number of the bill that is used as this reading.
    particulars = models.JSONField(default=dict)
    first_row = models.PositiveIntegerField(null=True)
    last_row = models.PositiveIntegerField(null=True)
    bill = models.ForeignKey(
        "self",
        models.SET_NULL,
        null=True,
        related_name="+",
        help_text="The bill that is used as this reading.",
    )

    class Meta:
        ordering = ["first_day"]
        constraints = [
            models.UniqueConstraint(
                fields=["item", "series", "direction", "first_day"], name="one_reading_per_series_and_day"
            )
        ]

    @property
    def is_from_a_bill(self) -> bool:
        return "copied" in self.particulars

    @property
    def has_lost_its_bill(self) -> bool:
        """Only one that was stored before readings followed their bills."""
        return self.is_from_a_bill and self.bill_id is None


class Delivery(Record):
    """A delivery of fuel, in its invoice's own figures. Numbers are decimal text, and blank if not stated."""

    item = models.ForeignKey(Item, models.CASCADE, related_name="deliveries")
    day = models.DateField()
    number = models.CharField(max_length=100, blank=True)
    supplier = models.CharField(max_length=200, blank=True)
    quantity = models.CharField(max_length=80)
    unit = models.CharField(max_length=2)
    density = models.CharField(max_length=80, blank=True, help_text="kg/m³")
    calorific_value = models.CharField(max_length=80, blank=True)
    calorific_unit = models.CharField(max_length=10, blank=True)
    basis = models.CharField(max_length=3, blank=True, help_text="ncv or gcv")
    is_imported = models.BooleanField(default=False)
    ef = models.CharField(max_length=80, blank=True, help_text="tCO2/GJ")
    document = models.ForeignKey(Evidence, models.PROTECT, null=True, related_name="+")
    page = models.PositiveIntegerField(null=True)
    file = models.ForeignKey(Evidence, models.PROTECT, null=True, related_name="+")
    sheet = models.CharField(max_length=200, blank=True)
    row = models.PositiveIntegerField(null=True)
    displaced = models.JSONField(
        default=list, help_text="The deliveries that come back if its table is removed."
    )

    class Meta:
        ordering = ["day", "number", "created_at", "id"]


class Paper(Record):
    """A bill, fuel invoice or certificate that was dropped to be read. No figure counts from here.

    Confirming it writes a reading, a delivery or a certificate. It stays even if removed, because the
    verifier is shown what was read in any document that is cited.
    """

    class State(models.TextChoices):
        WAITING = "waiting"
        CONFIRMED = "confirmed"
        REMOVED = "removed"

    item = models.ForeignKey(Item, models.CASCADE, related_name="papers")
    kind = models.CharField(max_length=11, help_text="The reader's: bill, fuel or certificate.")
    series = models.CharField(max_length=7, choices=Series, blank=True, help_text="Of a bill.")
    document = models.ForeignKey(Evidence, models.PROTECT, related_name="+")
    job = models.ForeignKey(Job, models.PROTECT, related_name="+")
    state = models.CharField(max_length=9, choices=State, default=State.WAITING)
    first_page = models.PositiveIntegerField(default=1)
    last_page = models.PositiveIntegerField(default=1)
    supplier = models.TextField(blank=True, help_text="A key for its letterhead.")
    proposed = models.JSONField(null=True, help_text="By field, the reader's own. Null until it is read.")
    remembered = models.JSONField(default=dict, help_text="By field, what a remembered label gave instead.")
    warnings = models.JSONField(default=list)
    fault = models.TextField(blank=True, help_text="Why the file could not be read.")
    confirmed_at = models.DateTimeField(null=True)
    confirmed = models.JSONField(default=dict, help_text="By column: its value, place and is_pointed.")
    labels = models.JSONField(default=dict, help_text="By field, a label to remember, or none to forget one.")

    class Meta:
        ordering = ["created_at", "first_page", "id"]

    @property
    def is_being_read(self) -> bool:
        return self.proposed is None and self.job.is_pending

    @property
    def has_failed(self) -> bool:
        return bool(self.fault) or (self.proposed is None and not self.job.is_pending)

    @property
    def offered(self) -> dict[str, Any]:
        return {**(self.proposed or {}), **self.remembered}


class Submission(Record):
    """A numbered, frozen copy of everything that a period's result rests on."""

    period = models.ForeignKey(Period, models.PROTECT, related_name="submissions")
    number = models.PositiveIntegerField()
    engagement = models.ForeignKey(Engagement, models.PROTECT, related_name="submissions")
    submitted_by = models.ForeignKey(Membership, models.PROTECT, related_name="+")
    declaration = models.TextField()
    start = models.DateField()
    end = models.DateField()
    stored_snapshot = models.JSONField(db_column="snapshot")
    sha256 = models.CharField(max_length=64)
    evidence = models.ManyToManyField(Evidence, related_name="submissions")

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["period", "number"], name="one_submission_per_number")]

    @cached_property
    def snapshot(self) -> Snapshot:
        return cast(Snapshot, from_stored(self.stored_snapshot))

    @property
    def current_run(self) -> "Run":
        return self.runs.select_related("job", "outcome").latest("number")


class Amendment(Record):
    """A change to what one or more submissions rest on. Only another amendment reverses it."""

    class Cause(models.TextChoices):
        EDIT = "edit", _("The entity changed a record")
        RETURNED = "returned", _("The entity changed it while the period was returned, and did not resubmit")
        UPGRADE = "upgrade", _("The entity changed a record before Satyapan was upgraded")
        RULES = "rules", _("Satyapan was upgraded")

    project = models.ForeignKey(Project, models.PROTECT, related_name="amendments")
    number = models.PositiveIntegerField(help_text="Its place in the project's order, routine ones included.")
    cause = models.CharField(max_length=10, choices=Cause)
    made_by = models.ForeignKey(Membership, models.PROTECT, null=True, related_name="+")
    reason = models.TextField(blank=True)
    job = models.ForeignKey(
        Job, models.PROTECT, null=True, related_name="+", help_text="If the worker judges it."
    )

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_amendment_per_number")]

    def get_absolute_url(self) -> str:
        return reverse("amendment", args=[self.id])


class Impact(Record):
    """What an amendment changes in one submission."""

    amendment = models.ForeignKey(Amendment, models.PROTECT, related_name="impacts")
    submission = models.ForeignKey(Submission, models.PROTECT, related_name="impacts")
    stored_patch = models.JSONField(
        db_column="patch", help_text="The items and parameters that take the place of the snapshot's."
    )
    changes = models.JSONField(help_text="Each record, before and after.")
    evidence = models.ManyToManyField(Evidence, related_name="impacts")

    class Meta:
        ordering = ["amendment__number", "submission__start"]
        constraints = [models.UniqueConstraint(fields=["amendment", "submission"], name="one_impact_each")]

    @property
    def patch(self) -> Patch:
        return patch_from_stored(self.stored_patch, self.submission.snapshot)

    @patch.setter
    def patch(self, patch: Patch) -> None:
        self.stored_patch = patch_to_stored(patch)

    @property
    def result(self) -> "Judgement | None":
        return getattr(self, "judgement", None)


class Judgement(Record):
    """The recalculation of a submission with an amendment. Credits are None where it is refused."""

    impact = models.OneToOneField(Impact, models.PROTECT, related_name="judgement")
    holds = models.BooleanField(help_text="It is not shown to be harmless.")
    is_routine = models.BooleanField(help_text="Harmless work for later days, which nobody is shown.")
    counts_for_less = models.BooleanField(
        help_text="As now amended, by any tonne or in what it carries over."
    )
    submitted_credits = models.BigIntegerField(null=True)
    submitted_deficit = models.CharField(max_length=80)
    credits = models.BigIntegerField(null=True, help_text="As submitted, unless the amendment gives fewer.")
    deficit = models.CharField(max_length=80)
    lowered_vintages = models.JSONField(help_text="[vintage, credits as submitted, credits] for each.")
    credits_today = models.BigIntegerField(null=True, help_text="With this amendment and all before it.")
    faults = models.JSONField()
    blocking = models.JSONField(help_text="The blocking checks that it raises.")
    matches = models.JSONField(default=list, help_text="The warnings of double counting that it raises.")


class Assessment(Record):
    """The finding of the agency, or else the registry, that the submitted figures stand."""

    amendment = models.OneToOneField(Amendment, models.PROTECT, related_name="assessment")
    made_by = models.ForeignKey(Membership, models.PROTECT, related_name="+")
    reason = models.TextField()
    last_seen = models.PositiveIntegerField(help_text="The number of the project's latest amendment then.")


class Move(Record):
    """One step of a period's life cycle."""

    period = models.ForeignKey(Period, models.PROTECT, related_name="moves")
    number = models.PositiveIntegerField()
    submission = models.ForeignKey(Submission, models.PROTECT, related_name="+")
    transition = models.CharField(max_length=30)
    made_by = models.ForeignKey(Membership, models.PROTECT, related_name="+")
    reason = models.TextField(blank=True)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["period", "number"], name="one_move_per_number")]
        indexes = [models.Index(fields=["created_at"], name="recent_moves")]


class Doubt(Record):
    """The verifier's doubt about a claim. It is an input to runs, and never edits the entity's data."""

    period = models.ForeignKey(Period, models.PROTECT, related_name="doubts")
    vintage = models.CharField(max_length=7)
    item_id = models.UUIDField()
    claim = models.CharField(max_length=20)
    raised_by = models.ForeignKey(Membership, models.PROTECT, related_name="+")
    lifted_at = models.DateTimeField(null=True)


class Run(Record):
    """A request to compute a submission, or to preview a draft."""

    period = models.ForeignKey(Period, models.PROTECT, related_name="runs")
    number = models.PositiveIntegerField()
    submission = models.ForeignKey(Submission, models.PROTECT, null=True, related_name="runs")
    stored_draft = models.JSONField(db_column="draft", null=True, help_text="A preview's own snapshot.")
    doubts = models.JSONField(help_text="[vintage, item id, claim] for each doubt in force.")
    brought_forward = models.JSONField()
    cause = models.CharField(max_length=300)
    job = models.ForeignKey(Job, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["period", "number"], name="one_run_per_number")]

    @cached_property
    def snapshot(self) -> Snapshot:
        return (
            self.submission.snapshot
            if self.submission
            else cast(Snapshot, from_stored(self.stored_draft or {}))
        )

    @property
    def result(self) -> "Outcome | None":
        return getattr(self, "outcome", None)


class Outcome(Record):
    """What a run gave. It is stored once; pages, the API and the report all show this."""

    run = models.OneToOneField(Run, models.PROTECT, related_name="outcome")
    engine = models.CharField(max_length=20)
    faults = models.JSONField(help_text="Why the calculation was refused, if it was.")
    checks = models.JSONField()
    totals = models.JSONField()
    credits = models.BigIntegerField(null=True)
    carried_forward = models.JSONField()

    @property
    def blocking_checks(self) -> list[dict[str, str]]:
        return [check for check in self.checks if check["severity"] == "blocking"]


class VintageResult(Record):
    outcome = models.ForeignKey(Outcome, models.PROTECT, related_name="vintages")
    vintage = models.CharField(max_length=7)
    case = models.TextField(help_text="The case file, as the report embeds it.")
    result = models.JSONField()
    places = models.JSONField(help_text="The parameter key behind each path of the case.")
    caution = models.JSONField(help_text="What each conservative choice cost, by rerunning the case.")
    credits = models.BigIntegerField()

    class Meta:
        ordering = ["vintage"]
        constraints = [models.UniqueConstraint(fields=["outcome", "vintage"], name="one_result_per_vintage")]


class MonitoringReport(Record):
    """The entity's report on one run, rendered once. That of a preview is a draft."""

    run = models.OneToOneField(Run, models.PROTECT, related_name="monitoring_report")
    job = models.ForeignKey(Job, models.PROTECT, related_name="+")
    pdf = models.ForeignKey(Blob, models.PROTECT, null=True, related_name="+")
