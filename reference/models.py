from django.db import models

from common.models import Record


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
        ordering = ["-edition__published", "-financial_year"]
        constraints = [models.UniqueConstraint(fields=["edition", "financial_year"], name="one_row_per_year")]

    @property
    def key(self) -> str:
        return f"{self.edition.version}/{self.financial_year}"


class SchemeSettings(Record):
    """Scheme rules known only at second hand. A change is a new version; none is BEE's own word."""

    version = models.PositiveIntegerField(unique=True)
    vintage_start_month = models.PositiveSmallIntegerField()
    earliest_crediting_start = models.DateField()
    longest_crediting_years = models.PositiveSmallIntegerField()
    validator_may_verify = models.BooleanField()
    issuing_rulebooks = models.JSONField(help_text="The ids of the rulebooks that can lead to issuance.")
