from datetime import date

from django.db import models

from accounts.models import Membership
from common.models import Record
from evidence.models import Evidence


class CeaEdition(Record):
    """An edition of the Central Electricity Authority's CO2 Baseline Database."""

    version = models.CharField(max_length=10, unique=True)
    published = models.DateField(help_text="The first day of the month of publication.")


class CeaYear(Record):
    """Margins in tCO2/MWh, including imports. Editions revise earlier years, so both are the key."""

    edition = models.ForeignKey(CeaEdition, models.PROTECT, related_name="years")
    financial_year = models.CharField(max_length=7)
    operating_margin = models.CharField(max_length=20)
    build_margin = models.CharField(max_length=20)
    combined_margin = models.CharField(max_length=20)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["edition", "financial_year"], name="one_row_per_year")]

    @property
    def key(self) -> str:
        return f"{self.edition.version}/{self.financial_year}"


class CeaCaptiveYear(Record):
    """The captive factor's two figures in tCO2/MWh, worked out from an edition's terms."""

    edition = models.ForeignKey(CeaEdition, models.PROTECT, related_name="captive_years")
    financial_year = models.CharField(max_length=7)
    low = models.CharField(max_length=20)
    high = models.CharField(max_length=20)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["edition", "financial_year"], name="one_captive_row_per_year")
        ]


class CeaPublication(Record):
    """The workbook behind an edition, and who published it. The editions that ship start without one."""

    edition = models.OneToOneField(CeaEdition, models.PROTECT, related_name="+")
    workbook = models.ForeignKey(Evidence, models.PROTECT, related_name="+")
    published_by = models.ForeignKey(Membership, models.PROTECT, related_name="+")
    is_typed = models.BooleanField(help_text="The figures are not what is read from the workbook.")


def first_materiality() -> list[dict[str, str]]:
    bands = (("500000", "0.5"), ("300001", "1"), ("0", "2"))
    return [{"from_tco2_per_year": tonnes, "per_cent": per_cent} for tonnes, per_cent in bands]


def first_issuing_opinions() -> list[str]:
    return ["unmodified"]


def first_days_allowed() -> dict[str, int]:
    return {"entity": 30, "acva": 45, "registry": 15}


class SchemeSettings(Record):
    """Scheme rules known only at second hand. A change is a new version; none is BEE's own word."""

    version = models.PositiveIntegerField(unique=True)
    vintage_start_month = models.PositiveSmallIntegerField()
    earliest_crediting_start = models.DateField()
    longest_crediting_years = models.PositiveSmallIntegerField()
    # A renewable crediting period is shorter than a fixed one, and can be followed by so many more.
    renewable_crediting_years = models.PositiveSmallIntegerField(default=5)
    most_renewals = models.PositiveSmallIntegerField(default=2)
    renewal_opens_months = models.PositiveSmallIntegerField(default=12, help_text="Before the period's end.")
    earliest_project_start = models.DateField(default=date(2025, 1, 1))
    validation_within_years = models.PositiveSmallIntegerField(default=2, help_text="Of the project's start.")
    issuance_within_years = models.PositiveSmallIntegerField(
        default=2, help_text="Of the crediting period's end."
    )
    laboratories_need_nabl = models.BooleanField(default=True)
    methane_gwp = models.CharField(max_length=10, default="29.8")
    nitrous_oxide_gwp = models.CharField(max_length=10, default="273")
    validator_may_verify = models.BooleanField()
    issuing_rulebooks = models.JSONField(help_text="The ids of the rulebooks that can lead to issuance.")
    check_meter_per_cent = models.CharField(
        max_length=10, default="0.5", help_text="How far a check meter may differ from the main one."
    )
    materiality = models.JSONField(default=first_materiality, help_text="Bands, the largest projects first.")
    # A visit is due at the first verification, and again after either of these.
    site_visit_years = models.PositiveSmallIntegerField(default=3)
    site_visit_tonnes = models.PositiveIntegerField(default=100_000)
    issuing_opinions = models.JSONField(default=first_issuing_opinions)
    days_allowed = models.JSONField(
        default=first_days_allowed, help_text="For one step, before it is overdue."
    )
    changed_by = models.ForeignKey(Membership, models.PROTECT, null=True, related_name="+")
    reason = models.TextField(blank=True, default="")
