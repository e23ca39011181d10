import uuid

import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("evidence", "0003_scans"),
        ("monitoring", "0002_freeze"),
        ("projects", "0002_freeze"),
    ]

    operations = [
        migrations.CreateModel(
            name="Delivery",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("day", models.DateField()),
                ("number", models.CharField(blank=True, max_length=100)),
                ("supplier", models.CharField(blank=True, max_length=200)),
                ("quantity", models.CharField(max_length=80)),
                ("unit", models.CharField(max_length=2)),
                ("density", models.CharField(blank=True, help_text="kg/m³", max_length=80)),
                ("calorific_value", models.CharField(blank=True, max_length=80)),
                ("calorific_unit", models.CharField(blank=True, max_length=10)),
                ("basis", models.CharField(blank=True, help_text="ncv or gcv", max_length=3)),
                ("is_imported", models.BooleanField(default=False)),
                ("ef", models.CharField(blank=True, help_text="tCO2/GJ", max_length=80)),
                ("page", models.PositiveIntegerField(null=True)),
                ("sheet", models.CharField(blank=True, max_length=200)),
                ("row", models.PositiveIntegerField(null=True)),
            ],
            options={
                "ordering": ["day", "number", "created_at", "id"],
            },
        ),
        migrations.RemoveConstraint(
            model_name="reading",
            name="one_reading_per_day",
        ),
        migrations.AddField(
            model_name="batch",
            name="series",
            field=models.CharField(
                choices=[
                    ("main", "Main meter"),
                    ("check", "Check meter"),
                    ("invoice", "Invoice"),
                    ("joint", "Joint meter reading"),
                ],
                default="main",
                max_length=7,
            ),
        ),
        migrations.AddField(
            model_name="reading",
            name="series",
            field=models.CharField(
                choices=[
                    ("main", "Main meter"),
                    ("check", "Check meter"),
                    ("invoice", "Invoice"),
                    ("joint", "Joint meter reading"),
                ],
                default="main",
                max_length=7,
            ),
        ),
        migrations.AlterField(
            model_name="reading",
            name="particulars",
            field=models.JSONField(default=dict),
        ),
        migrations.AddConstraint(
            model_name="reading",
            constraint=models.UniqueConstraint(
                fields=("item", "series", "direction", "first_day"), name="one_reading_per_series_and_day"
            ),
        ),
        migrations.AddField(
            model_name="delivery",
            name="document",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="evidence.evidence",
            ),
        ),
        migrations.AddField(
            model_name="delivery",
            name="file",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="evidence.evidence",
            ),
        ),
        migrations.AddField(
            model_name="delivery",
            name="item",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="deliveries", to="projects.item"
            ),
        ),
    ]
