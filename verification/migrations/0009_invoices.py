import uuid

import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models

from common.frozen import freeze


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0006_cancelled_mail"),
        ("jobs", "0002_pulses"),
        ("monitoring", "0006_indexes"),
        ("projects", "0007_indexes"),
        ("verification", "0008_indexes"),
    ]

    operations = [
        migrations.CreateModel(
            name="InvoiceSearch",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("sought", models.JSONField(help_text="By invoice, an answer for each figure.", null=True)),
                (
                    "suspects",
                    models.JSONField(
                        default=dict,
                        help_text="By invoice to look into, the ticks and drafts that would settle it.",
                    ),
                ),
                (
                    "job",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="jobs.job"
                    ),
                ),
                (
                    "submission",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="monitoring.submission",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="InvoiceTick",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                (
                    "invoice",
                    models.CharField(
                        help_text="The fingerprint of its figures and its document.", max_length=64
                    ),
                ),
                ("remark", models.TextField(blank=True)),
                (
                    "author",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.membership",
                    ),
                ),
                (
                    "engagement",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.engagement",
                    ),
                ),
                (
                    "finding",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="verification.finding",
                    ),
                ),
                (
                    "period",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="monitoring.period"
                    ),
                ),
            ],
            options={
                "ordering": ["created_at"],
            },
        ),
        freeze("verification_invoicetick"),
    ]
