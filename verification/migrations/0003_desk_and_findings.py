import uuid

import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models

from common.frozen import freeze


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0001_initial"),
        ("evidence", "0003_scans"),
        ("jobs", "0001_initial"),
        ("monitoring", "0004_monitoring_report"),
        ("projects", "0003_invitations"),
        ("verification", "0002_freeze"),
    ]

    operations = [
        migrations.CreateModel(
            name="Finding",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("CAR", "Corrective action request"),
                            ("CL", "Clarification request"),
                            ("FAR", "Forward action request"),
                        ],
                        max_length=3,
                    ),
                ),
                (
                    "number",
                    models.PositiveIntegerField(help_text="Counts the project's findings of its kind."),
                ),
                ("title", models.CharField(max_length=200)),
                ("description", models.TextField()),
                ("requirement", models.CharField(blank=True, max_length=200)),
                ("section", models.CharField(help_text="Of the verification report.", max_length=10)),
                (
                    "key",
                    models.CharField(blank=True, help_text="Of the parameter concerned.", max_length=100),
                ),
                ("where", models.TextField(blank=True)),
                (
                    "engagement",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.engagement",
                    ),
                ),
                (
                    "period",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="monitoring.period",
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="findings",
                        to="projects.project",
                    ),
                ),
                (
                    "raised_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.membership",
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        help_text="The tonnes before.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="monitoring.run",
                    ),
                ),
            ],
            options={
                "ordering": ["created_at", "number"],
                "constraints": [
                    models.UniqueConstraint(fields=("project", "kind", "number"), name="one_finding_number")
                ],
            },
        ),
        migrations.CreateModel(
            name="Casework",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("plan", models.TextField(blank=True)),
                ("risks", models.JSONField(default=list)),
                ("visits", models.JSONField(default=list)),
                ("interviews", models.JSONField(default=list)),
                (
                    "opinion",
                    models.CharField(
                        choices=[
                            ("unmodified", "Unmodified"),
                            ("modified", "Modified"),
                            ("adverse", "Adverse"),
                            ("disclaimer", "Disclaimer"),
                        ],
                        default="unmodified",
                        max_length=12,
                    ),
                ),
                ("basis", models.TextField(blank=True, help_text="For any opinion but an unmodified one.")),
                (
                    "authors",
                    models.JSONField(
                        default=list, help_text="The ids of the members who have written in it."
                    ),
                ),
                (
                    "narrative",
                    models.JSONField(default=dict, help_text="The report's sections, where edited."),
                ),
                (
                    "draft",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="evidence.blob",
                    ),
                ),
                (
                    "draft_job",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="jobs.job",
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
                    "period",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="monitoring.period"
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("engagement", "period"), name="one_casework")
                ],
            },
        ),
        migrations.CreateModel(
            name="CorrectionRequest",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("reason", models.TextField()),
                ("declined_because", models.TextField(blank=True)),
                (
                    "asked_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.membership",
                    ),
                ),
                (
                    "report",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="correction_requests",
                        to="verification.report",
                    ),
                ),
            ],
            options={
                "ordering": ["created_at"],
            },
        ),
        migrations.CreateModel(
            name="Disposal",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("draft", models.CharField(help_text="The fingerprint of the check.", max_length=64)),
                ("reason", models.TextField(blank=True)),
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
                    "period",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="monitoring.period"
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
            ],
            options={
                "ordering": ["created_at"],
            },
        ),
        migrations.CreateModel(
            name="Note",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                (
                    "key",
                    models.CharField(
                        blank=True, help_text="Of a parameter; blank for the period.", max_length=100
                    ),
                ),
                ("text", models.TextField()),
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
        migrations.CreateModel(
            name="OwnCertificate",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("pem", models.TextField()),
                ("subject", models.TextField()),
                ("issuer", models.TextField()),
                ("sha256", models.CharField(max_length=64)),
                ("valid_to", models.DateTimeField()),
                (
                    "member",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.membership",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Round",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("number", models.PositiveIntegerField()),
                (
                    "outcome",
                    models.CharField(
                        choices=[
                            ("reply", "The entity replied"),
                            ("open", "Still open"),
                            ("corrected", "Corrected, and closed"),
                            ("closed", "Closed"),
                            ("next_time", "To be checked at the next verification"),
                            ("became_car", "Unresolved, and raised as a CAR"),
                        ],
                        max_length=10,
                    ),
                ),
                ("text", models.TextField()),
                (
                    "author",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.membership",
                    ),
                ),
                ("documents", models.ManyToManyField(related_name="+", to="evidence.evidence")),
                (
                    "engagement",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.engagement",
                    ),
                ),
                (
                    "finding",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="rounds",
                        to="verification.finding",
                    ),
                ),
                (
                    "period",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="monitoring.period",
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="monitoring.run",
                    ),
                ),
            ],
            options={
                "ordering": ["number"],
                "constraints": [
                    models.UniqueConstraint(fields=("finding", "number"), name="one_round_per_number")
                ],
            },
        ),
        migrations.CreateModel(
            name="Weighing",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("weights", models.JSONField(null=True)),
                ("effects", models.JSONField(default=dict)),
                (
                    "job",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="jobs.job"
                    ),
                ),
                (
                    "run",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="weighing",
                        to="monitoring.run",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.RemoveConstraint(
            model_name="report",
            name="one_live_report",
        ),
        migrations.AddField(
            model_name="report",
            name="basis",
            field=models.TextField(blank=True, help_text="For any opinion but an unmodified one."),
        ),
        migrations.AddField(
            model_name="report",
            name="certificates",
            field=models.JSONField(default=dict, help_text="By signature field, the signers' own, as PEM."),
        ),
        migrations.AddField(
            model_name="report",
            name="manifest",
            field=models.JSONField(help_text="As the PDF embeds it.", null=True),
        ),
        migrations.AddField(
            model_name="report",
            name="narrative",
            field=models.JSONField(
                default=dict, help_text="Its sections, as they stood when it was prepared."
            ),
        ),
        migrations.AddField(
            model_name="report",
            name="supersedes",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="verification.report",
            ),
        ),
        migrations.AddField(
            model_name="verdict",
            name="method",
            field=models.CharField(
                blank=True,
                choices=[
                    ("document", "Compared with the documents"),
                    ("cross_check", "Cross-checked with another source"),
                    ("recalculated", "Recalculated from the raw data"),
                    ("on_site", "Seen on site"),
                    ("interview", "Confirmed in an interview"),
                ],
                help_text="How it was checked.",
                max_length=12,
            ),
        ),
        migrations.AlterField(
            model_name="report",
            name="opinion",
            field=models.CharField(
                choices=[
                    ("unmodified", "Unmodified"),
                    ("modified", "Modified"),
                    ("adverse", "Adverse"),
                    ("disclaimer", "Disclaimer"),
                ],
                max_length=12,
            ),
        ),
        migrations.AlterField(
            model_name="report",
            name="status",
            field=models.CharField(
                choices=[
                    ("rendering", "Being prepared"),
                    ("awaiting_review", "Awaiting technical review"),
                    ("awaiting_signature", "Awaiting the lead verifier's signature"),
                    ("signed", "Signed"),
                    ("returned", "Returned by the registry"),
                    ("withdrawn", "Withdrawn by the verifier"),
                    ("discarded", "Discarded"),
                ],
                default="rendering",
                max_length=20,
            ),
        ),
        migrations.AlterField(
            model_name="verdict",
            name="outcome",
            field=models.CharField(
                choices=[
                    ("approved", "Approved"),
                    ("commented", "Commented"),
                    ("doubted", "Doubted"),
                    ("raised", "Finding raised"),
                ],
                max_length=10,
            ),
        ),
        migrations.AddConstraint(
            model_name="report",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status__in", ["returned", "withdrawn", "discarded"]), _negated=True),
                fields=("period",),
                name="one_live_report",
            ),
        ),
        freeze(
            "verification_verdict",
            "verification_finding",
            "verification_round",
            "verification_round_documents",
            "verification_disposal",
        ),
    ]
