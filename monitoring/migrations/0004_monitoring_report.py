import uuid

import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("evidence", "0003_scans"),
        ("jobs", "0001_initial"),
        ("monitoring", "0003_series_and_deliveries"),
    ]

    operations = [
        migrations.AddField(
            model_name="period",
            name="is_uncertified",
            field=models.BooleanField(default=False, help_text="Its signed opinion certifies nothing."),
        ),
        migrations.AddField(
            model_name="period",
            name="narrative",
            field=models.JSONField(default=dict, help_text="The monitoring report's sections, where edited."),
        ),
        migrations.CreateModel(
            name="MonitoringReport",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                (
                    "job",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="jobs.job"
                    ),
                ),
                (
                    "pdf",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="evidence.blob",
                    ),
                ),
                (
                    "run",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="monitoring_report",
                        to="monitoring.run",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.AddField(
            model_name="batch",
            name="warnings",
            field=models.JSONField(
                default=list, help_text="What its uploader was told, for the verifier too."
            ),
        ),
    ]
