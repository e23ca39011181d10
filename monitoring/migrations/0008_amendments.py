import uuid

import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0007_lakh_grouping"),
        ("evidence", "0003_scans"),
        ("jobs", "0002_pulses"),
        ("monitoring", "0007_restatement"),
        ("projects", "0007_indexes"),
    ]

    operations = [
        migrations.CreateModel(
            name="Amendment",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                (
                    "number",
                    models.PositiveIntegerField(
                        help_text="Its place in the project's order, routine ones included."
                    ),
                ),
                (
                    "cause",
                    models.CharField(
                        choices=[
                            ("edit", "The entity changed a record"),
                            (
                                "returned",
                                "The entity changed it while the period was returned, and did not resubmit",
                            ),
                            ("upgrade", "The entity changed a record before Satyapan was upgraded"),
                            ("rules", "Satyapan was upgraded"),
                        ],
                        max_length=10,
                    ),
                ),
                ("reason", models.TextField(blank=True)),
                (
                    "job",
                    models.ForeignKey(
                        help_text="If the worker judges it.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="jobs.job",
                    ),
                ),
                (
                    "made_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.membership",
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="amendments",
                        to="projects.project",
                    ),
                ),
            ],
            options={
                "ordering": ["number"],
            },
        ),
        migrations.CreateModel(
            name="Assessment",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("reason", models.TextField()),
                (
                    "last_seen",
                    models.PositiveIntegerField(
                        help_text="The number of the project's latest amendment then."
                    ),
                ),
                (
                    "amendment",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="assessment",
                        to="monitoring.amendment",
                    ),
                ),
                (
                    "made_by",
                    models.ForeignKey(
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
            name="Impact",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                (
                    "patch",
                    models.JSONField(
                        help_text="The items and parameters that take the place of the snapshot's."
                    ),
                ),
                ("changes", models.JSONField(help_text="Each record, before and after.")),
                (
                    "amendment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="impacts",
                        to="monitoring.amendment",
                    ),
                ),
                ("evidence", models.ManyToManyField(related_name="impacts", to="evidence.evidence")),
                (
                    "submission",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="impacts",
                        to="monitoring.submission",
                    ),
                ),
            ],
            options={
                "ordering": ["amendment__number", "submission__start"],
            },
        ),
        migrations.CreateModel(
            name="Judgement",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("holds", models.BooleanField(help_text="It is not shown to be harmless.")),
                (
                    "is_routine",
                    models.BooleanField(help_text="Harmless work for later days, which nobody is shown."),
                ),
                (
                    "counts_for_less",
                    models.BooleanField(help_text="As now amended, by any tonne or in what it carries over."),
                ),
                ("submitted_credits", models.BigIntegerField(null=True)),
                ("submitted_deficit", models.CharField(max_length=80)),
                (
                    "credits",
                    models.BigIntegerField(
                        help_text="As submitted, unless the amendment gives fewer.", null=True
                    ),
                ),
                ("deficit", models.CharField(max_length=80)),
                (
                    "credits_today",
                    models.BigIntegerField(help_text="With this amendment and all before it.", null=True),
                ),
                (
                    "lowered_vintages",
                    models.JSONField(help_text="[vintage, credits as submitted, credits] for each."),
                ),
                ("faults", models.JSONField()),
                ("blocking", models.JSONField(help_text="The blocking checks that it raises.")),
                (
                    "matches",
                    models.JSONField(
                        default=list, help_text="The warnings of double counting that it raises."
                    ),
                ),
                (
                    "impact",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="judgement",
                        to="monitoring.impact",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.DeleteModel(
            name="Restatement",
        ),
        migrations.AddConstraint(
            model_name="amendment",
            constraint=models.UniqueConstraint(fields=("project", "number"), name="one_amendment_per_number"),
        ),
        migrations.AddConstraint(
            model_name="impact",
            constraint=models.UniqueConstraint(fields=("amendment", "submission"), name="one_impact_each"),
        ),
    ]
