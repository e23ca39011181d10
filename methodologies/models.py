import json
from dataclasses import dataclass
from functools import cached_property, lru_cache

from django.db import models
from django.urls import reverse
from django.utils import timezone

from accounts.models import Membership, Organisation
from calc.methodology.definition import Definition
from calc.methodology.published import read_definition
from common.canonical import canonical
from common.models import Record
from evidence.models import Evidence
from phrases import _


@lru_cache(maxsize=32)
def _read(text: str) -> Definition:
    return read_definition(json.loads(text))


@dataclass(frozen=True)
class Standing:
    """What the registry's decisions on a version come to."""

    decisions: int = 0  # how many there are, which is a form's token of what was shown
    text: Evidence | None = None
    confirmation: "Decision | None" = None
    withdrawal: "Decision | None" = None


class Methodology(Record):
    """A published version, which never changes. A shipped one has no row until it is first used."""

    code = models.TextField()
    version = models.TextField()
    title = models.TextField()
    sector = models.CharField(max_length=2)
    sha256 = models.CharField(max_length=64, help_text="Of the document, in its canonical spelling.")
    document = models.JSONField()
    published_by = models.ForeignKey(Membership, models.PROTECT, null=True, related_name="+")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("methodology", args=[self.id])

    @cached_property
    def definition(self) -> Definition:
        return _read(canonical(self.document))

    @property
    def name(self) -> str:
        return f"{self.code} v{self.version}"

    @property
    def is_shipped(self) -> bool:
        return self.published_by_id is None

    @property
    def standing(self) -> Standing:
        """One query each time, unless `decisions` is prefetched."""
        decisions = sorted(self.decisions.all(), key=lambda decision: decision.number)
        text = confirmation = withdrawal = None
        for decision in decisions:
            match decision.kind:
                case Decision.Kind.ATTACHED | Decision.Kind.DETACHED:
                    text = decision.text
                case Decision.Kind.CONFIRMED | Decision.Kind.UNCONFIRMED:
                    confirmation = decision if decision.kind == Decision.Kind.CONFIRMED else None
                case Decision.Kind.WITHDRAWN | Decision.Kind.OFFERED:
                    withdrawal = decision if decision.kind == Decision.Kind.WITHDRAWN else None
        return Standing(len(decisions), text, confirmation, withdrawal)

    @property
    def is_confirmed(self) -> bool:
        return self.standing.confirmation is not None

    @property
    def is_withdrawn(self) -> bool:
        return self.standing.withdrawal is not None


class Decision(Record):
    """One act of the registry on a published version. A later one puts it right."""

    class Kind(models.TextChoices):
        ATTACHED = "text_attached", _("Official text attached")
        DETACHED = "text_removed", _("Official text removed")
        CONFIRMED = "confirmed", _("Confirmed")
        UNCONFIRMED = "unconfirmed", _("Confirmation taken back")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        OFFERED = "offered", _("Offered again")

    methodology = models.ForeignKey(Methodology, models.PROTECT, related_name="decisions")
    number = models.PositiveIntegerField()
    kind = models.CharField(max_length=20, choices=Kind)
    text = models.ForeignKey(
        Evidence, models.PROTECT, null=True, related_name="+", help_text="Attached, or confirmed against."
    )
    reason = models.TextField(blank=True)
    by = models.ForeignKey(Membership, models.PROTECT, related_name="+")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["methodology", "number"], name="one_decision_per_number")
        ]


class Draft(Record):
    """Its document is a methodology file that may be unfinished or wrong, with a `key` in each entry."""

    owner = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    document = models.JSONField()
    revision = models.PositiveIntegerField(default=1)
    text = models.ForeignKey(Evidence, models.PROTECT, null=True, related_name="+")
    changed_at = models.DateTimeField(default=timezone.now)
    changed_by = models.ForeignKey(Membership, models.PROTECT, related_name="+")

    def get_absolute_url(self) -> str:
        return reverse("methodology-draft", args=[self.id])

    @property
    def name(self) -> str:
        code, version = self.document.get("code"), self.document.get("version")
        return f"{code} v{version}" if code and version else code or _("New methodology")
