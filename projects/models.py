from functools import cached_property
from typing import cast
from uuid import UUID

from django.db import models
from django.urls import reverse
from django.utils import timezone

from accounts.models import Coverage, Kind, Membership, Organisation, Role, Sector
from calc.rulebooks import RULEBOOKS, Rulebook
from common.models import Record
from evidence.models import Evidence
from methodologies.models import Methodology
from phrases import _
from projects.activities import ACTIVITIES
from projects.rules import UNCONFIRMED, rulebook_for
from snapshots.schema import RegistrationSnapshot, RevisionSnapshot
from snapshots.storage import from_stored


def reference_of(serial: int) -> str:
    return f"P-{serial:05}"


class Project(Record):
    """The entity's working copy. Other organisations read `registration` instead."""

    class Status(models.TextChoices):
        DRAFT = "draft", _("Draft")
        SUBMITTED = "submitted", _("Submitted")
        RETURNED = "returned", _("Returned")
        REGISTERED = "registered", _("Registered")
        DISCARDED = "discarded", _("Discarded")

    owner = models.ForeignKey(Organisation, models.PROTECT, related_name="projects")
    title = models.CharField(max_length=200)
    description = models.TextField(blank=True)
    state = models.CharField(max_length=60)
    activity = models.CharField(max_length=30, blank=True, default="")
    rulebook = models.CharField(max_length=40)
    parent_methodology = models.CharField(max_length=200)
    # Registration fixes it. With none, `parent_methodology` only names one.
    methodology = models.ForeignKey(Methodology, models.PROTECT, null=True, related_name="+")

    design_document = models.ForeignKey(Evidence, models.PROTECT, null=True, related_name="+")
    design_version = models.CharField(max_length=40, blank=True)
    validator = models.CharField(max_length=200, blank=True)
    validated_on = models.DateField(null=True)

    # The first crediting period. `projects.crediting` gives it with those that renew it.
    is_renewable = models.BooleanField(default=False)
    crediting_start = models.DateField(null=True)
    crediting_end = models.DateField(null=True)
    estimates = models.JSONField(default=list, help_text="tCO2e for each crediting year, as decimal text.")

    documents = models.ManyToManyField(Evidence, related_name="projects")

    status = models.CharField(max_length=12, choices=Status, default=Status.DRAFT)
    status_since = models.DateTimeField(default=timezone.now)
    returned_because = models.TextField(blank=True)
    registration = models.ForeignKey("Registration", models.PROTECT, null=True, related_name="+")
    serial = models.PositiveIntegerField(null=True, unique=True)
    registered_on = models.DateField(null=True)
    settled = models.JSONField(default=list, help_text="The plan's keys that an accepted report rests on.")

    class Meta:
        indexes = [
            models.Index(fields=["-created_at", "id"], name="newest_projects"),
            models.Index(fields=["status", "status_since"], name="waiting_projects"),
        ]

    def get_absolute_url(self) -> str:
        return reverse("project", args=[self.id])

    @property
    def reference(self) -> str:
        return reference_of(self.serial) if self.serial else ""

    @property
    def rulebook_name(self) -> str:
        return RULEBOOKS[self.rulebook].name

    @property
    def rules_name(self) -> str:
        """In a caption: the published methodology, or else the rulebook."""
        if self.methodology is None:
            return self.rulebook_name
        return self.methodology.name + ("" if self.methodology.is_confirmed else UNCONFIRMED)

    @property
    def rules(self) -> Rulebook:
        return rulebook_for(self.rulebook, self.methodology)

    @property
    def sector(self) -> Sector | None:
        if self.methodology:
            return Sector(self.methodology.sector)
        return ACTIVITIES[self.activity].sector if self.activity else None

    @property
    def coverage(self) -> Coverage | None:
        """What its verifier's accreditation must cover.

        No CDM scope reaches a published methodology, or the entity's choice of kind could widen it.
        """
        sector, kind = self.sector, ACTIVITIES.get(self.activity)
        if sector is None:
            return None
        is_scoped = self.methodology_id is None and kind is not None and kind.sector == sector
        return Coverage(sector, kind.cdm_scope if kind and is_scoped else None)

    @property
    def is_registered(self) -> bool:
        return self.status == Project.Status.REGISTERED

    @property
    def is_draft(self) -> bool:
        return self.status in (Project.Status.DRAFT, Project.Status.RETURNED)


class Item(Record):
    """A site, plant, fuel, source, generating unit or whatever else the rulebook asks about."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="items")
    parent = models.ForeignKey("self", models.CASCADE, null=True, related_name="children")
    kind = models.CharField(max_length=30)
    name = models.CharField(max_length=100)
    # Once registered or submitted, other records know the item by its name.
    on_record = models.BooleanField(default=False)
    added_in = models.PositiveIntegerField(default=0, help_text="The first version of the plan to hold it.")
    switched_in = models.JSONField(default=list, help_text="The versions that retire or restore it, in turn.")
    moved_in = models.JSONField(default=dict, help_text="By version, the parent that a revision gave it.")

    class Meta:
        ordering = ["created_at", "id"]

    def parent_in(self, version: int) -> UUID | None:
        moves = [int(turn) for turn in self.moved_in if int(turn) <= version]
        return UUID(self.moved_in[str(max(moves))]) if moves else self.parent_id

    def is_in(self, version: int) -> bool:
        return self.added_in <= version and sum(turn <= version for turn in self.switched_in) % 2 == 0


class StoredAnswer(Record):
    item = models.ForeignKey(Item, models.CASCADE, related_name="+")
    field = models.CharField(max_length=40)
    value = models.JSONField(null=True)
    unit = models.CharField(max_length=20, blank=True)
    origin = models.CharField(max_length=20)
    note = models.TextField(blank=True)
    citations = models.JSONField(default=list, help_text="[{id, page}] of the project's documents.")

    class Meta:
        abstract = True


class PlanAnswer(StoredAnswer):
    """It holds from its version of the plan on, until a later version answers otherwise."""

    version = models.PositiveIntegerField(default=0)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["item", "field", "version"], name="one_plan_answer_per_version")
        ]


class Registration(Record):
    """The project and its monitoring plan, frozen as they were sent to the registry."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="registrations")
    number = models.PositiveIntegerField()
    submitted_by = models.ForeignKey(Membership, models.PROTECT, related_name="+")
    title = models.CharField(max_length=200)
    stored_snapshot = models.JSONField(db_column="snapshot")
    evidence = models.ManyToManyField(Evidence, related_name="registrations")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_registration_number")]

    @cached_property
    def snapshot(self) -> RegistrationSnapshot:
        return cast(RegistrationSnapshot, from_stored(self.stored_snapshot))


class Revision(Record):
    """The entity's working copy of a change to its registered plan. Others read what was sent.

    The registered plan is version 0, and a revision's number is the version that it makes.
    """

    class Status(models.TextChoices):
        DRAFT = "draft", _("Draft")
        SUBMITTED = "submitted", _("Submitted")
        RETURNED = "returned", _("Returned")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        APPROVED = "approved", _("Approved")
        ABANDONED = "abandoned", _("Abandoned")

    EDITABLE = (Status.DRAFT, Status.RETURNED, Status.WITHDRAWN)
    OPEN = (*EDITABLE, Status.SUBMITTED)

    project = models.ForeignKey(Project, models.PROTECT, related_name="revisions")
    number = models.PositiveIntegerField()
    reason = models.TextField()
    applies_from = models.DateField()
    evidence = models.ManyToManyField(Evidence, related_name="+")
    status = models.CharField(max_length=12, choices=Status, default=Status.DRAFT)
    status_since = models.DateTimeField(default=timezone.now)
    sent = models.ForeignKey("SentRevision", models.PROTECT, null=True, related_name="+")
    remarks = models.TextField(blank=True, help_text="The registry's, on returning or approving it.")
    outside_reference = models.CharField(max_length=400, blank=True, help_text="Another registry's approval.")

    # Only a revision that renews the crediting period, from `applies_from`, has these.
    crediting_end = models.DateField(null=True)
    estimates = models.JSONField(default=list)
    design_document = models.ForeignKey(Evidence, models.PROTECT, null=True, related_name="+")
    design_version = models.CharField(max_length=40, blank=True, default="")
    validator = models.CharField(max_length=200, blank=True, default="")
    validated_on = models.DateField(null=True)

    class Meta:
        ordering = ["number", "created_at"]
        constraints = [
            models.UniqueConstraint(
                fields=["project", "number"],
                condition=~models.Q(status="abandoned"),
                name="one_revision_per_number",
            )
        ]
        indexes = [models.Index(fields=["status", "status_since"], name="waiting_revisions")]

    def get_absolute_url(self) -> str:
        return reverse("revision", args=[self.id])

    @property
    def is_editable(self) -> bool:
        return self.status in self.EDITABLE

    @property
    def is_renewal(self) -> bool:
        """A revision is one from its start or never, so anyone who may see it may be told."""
        return self.crediting_end is not None

    @property
    def title(self) -> str:
        words = (
            _("Renewal of the crediting period (revision {revision_number})")
            if self.is_renewal
            else _("Revision {revision_number} of the monitoring plan")
        )
        return words.format(revision_number=self.number)

    @property
    def snapshot(self) -> RevisionSnapshot:
        """As it was last sent."""
        assert self.sent is not None
        return self.sent.snapshot


class SentRevision(Record):
    """A revision, frozen as it was sent to the registry."""

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="sendings")
    number = models.PositiveIntegerField()
    submitted_by = models.ForeignKey(Membership, models.PROTECT, related_name="+")
    applies_from = models.DateField()
    stored_snapshot = models.JSONField(db_column="snapshot")
    evidence = models.ManyToManyField(Evidence, related_name="sent_revisions")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["revision", "number"], name="one_sending_per_number")]

    @cached_property
    def snapshot(self) -> RevisionSnapshot:
        return cast(RevisionSnapshot, from_stored(self.stored_snapshot))


class Engagement(Record):
    project = models.ForeignKey(Project, models.PROTECT, related_name="engagements")
    acva = models.ForeignKey(Organisation, models.PROTECT, related_name="engagements")
    accepted_at = models.DateTimeField(null=True, help_text="Until then it is only an invitation.")
    ended_at = models.DateTimeField(null=True)
    ended_because = models.TextField(blank=True)
    # An ACVA can still see what it was sent, even after its engagement ends.
    has_submissions = models.BooleanField(default=False)
    lead = models.ForeignKey(Membership, models.PROTECT, null=True, related_name="+")
    team = models.ManyToManyField(Membership, related_name="+", help_text="The lead included.")

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["project"], condition=models.Q(ended_at=None), name="one_acva_at_a_time"
            )
        ]

    @property
    def has_lost_its_lead(self) -> bool:
        return self.lead is not None and not self.lead.holds(Kind.ACVA, Role.LEAD_VERIFIER)

    def members(self) -> "list[tuple[Membership, Declaration | None]]":
        """The team, the lead first, each with any declaration of impartiality."""
        declared = {declaration.member_id: declaration for declaration in self.declarations.all()}
        team = sorted(self.team.select_related("user"), key=lambda m: (m.id != self.lead_id, m.user.name))
        return [(member, declared.get(member.id)) for member in team]


class Declaration(Record):
    """One person's declaration of impartiality, for one engagement."""

    engagement = models.ForeignKey(Engagement, models.PROTECT, related_name="declarations")
    member = models.ForeignKey(Membership, models.PROTECT, related_name="+")
    text = models.TextField()
    threats = models.TextField(blank=True, help_text="Any that were disclosed, with their safeguards.")

    class Meta:
        ordering = ["created_at"]
        constraints = [models.UniqueConstraint(fields=["engagement", "member"], name="one_declaration_each")]
