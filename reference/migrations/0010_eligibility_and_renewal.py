from datetime import date
from typing import Any

from django.db import migrations, models

from common.frozen import freeze

FIELDS: dict[str, "models.Field[Any, Any]"] = {
    "renewable_crediting_years": models.PositiveSmallIntegerField(default=5),
    "most_renewals": models.PositiveSmallIntegerField(default=2),
    "renewal_opens_months": models.PositiveSmallIntegerField(
        default=12, help_text="Before the period's end."
    ),
    "earliest_project_start": models.DateField(default=date(2025, 1, 1)),
    "validation_within_years": models.PositiveSmallIntegerField(
        default=2, help_text="Of the project's start."
    ),
    "issuance_within_years": models.PositiveSmallIntegerField(
        default=2, help_text="Of the crediting period's end."
    ),
    "laboratories_need_nabl": models.BooleanField(default=True),
    "methane_gwp": models.CharField(max_length=10, default="29.8"),
    "nitrous_oxide_gwp": models.CharField(max_length=10, default="273"),
}


class Migration(migrations.Migration):
    dependencies = [("reference", "0009_edition_22")]

    operations = [
        *(migrations.AddField("schemesettings", name, field) for name, field in FIELDS.items()),
        freeze("reference_schemesettings"),
    ]
