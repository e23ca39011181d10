import uuid

import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("evidence", "0002_freeze"),
        ("jobs", "0001_initial"),
    ]

    operations = [
        migrations.AlterField(
            model_name="evidence",
            name="kind",
            field=models.CharField(
                choices=[
                    ("invoice", "Invoice or bill"),
                    ("joint_reading", "Joint meter reading"),
                    ("calibration", "Calibration certificate"),
                    ("meter_file", "Meter file"),
                    ("design_document", "Design document"),
                    ("other", "Other document"),
                ],
                max_length=20,
            ),
        ),
        migrations.CreateModel(
            name="Scan",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("task", models.CharField(max_length=20)),
                ("arguments", models.JSONField()),
                (
                    "key",
                    models.CharField(
                        db_index=True, help_text="The hash of the task and its arguments.", max_length=64
                    ),
                ),
                ("progress", models.PositiveSmallIntegerField(default=0, help_text="Per cent.")),
                (
                    "outcome",
                    models.JSONField(
                        help_text="Its result, or the problems that refuse the file.", null=True
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="evidence.evidence"
                    ),
                ),
                (
                    "job",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="jobs.job"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
    ]
