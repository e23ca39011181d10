import uuid

import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="CeaEdition",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("version", models.CharField(max_length=10, unique=True)),
                ("published", models.DateField(help_text="The first day of the month of publication.")),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="SchemeSettings",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("version", models.PositiveIntegerField(unique=True)),
                ("vintage_start_month", models.PositiveSmallIntegerField()),
                ("earliest_crediting_start", models.DateField()),
                ("longest_crediting_years", models.PositiveSmallIntegerField()),
                ("validator_may_verify", models.BooleanField()),
                (
                    "issuing_rulebooks",
                    models.JSONField(help_text="The ids of the rulebooks that can lead to issuance."),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="CeaYear",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("financial_year", models.CharField(max_length=7)),
                ("operating_margin", models.CharField(max_length=20)),
                ("build_margin", models.CharField(max_length=20)),
                ("combined_margin", models.CharField(max_length=20)),
                (
                    "edition",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="years",
                        to="reference.ceaedition",
                    ),
                ),
            ],
            options={
                "ordering": ["-edition__published", "-financial_year"],
                "constraints": [
                    models.UniqueConstraint(fields=("edition", "financial_year"), name="one_row_per_year")
                ],
            },
        ),
    ]
