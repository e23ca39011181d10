import uuid

import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models

from common.frozen import freeze


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0005_demo_accounts_and_cache"),
        ("evidence", "0003_scans"),
        ("projects", "0005_activity"),
    ]

    operations = [
        migrations.CreateModel(
            name="Revision",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("number", models.PositiveIntegerField()),
                ("reason", models.TextField()),
                ("applies_from", models.DateField()),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("submitted", "Submitted"),
                            ("returned", "Returned"),
                            ("withdrawn", "Withdrawn"),
                            ("approved", "Approved"),
                            ("abandoned", "Abandoned"),
                        ],
                        default="draft",
                        max_length=12,
                    ),
                ),
                ("status_since", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "remarks",
                    models.TextField(blank=True, help_text="The registry's, on returning or approving it."),
                ),
                (
                    "outside_reference",
                    models.CharField(blank=True, help_text="Another registry's approval.", max_length=400),
                ),
            ],
            options={
                "ordering": ["number", "created_at"],
            },
        ),
        migrations.CreateModel(
            name="SentRevision",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("number", models.PositiveIntegerField()),
                ("applies_from", models.DateField()),
                ("snapshot", models.JSONField()),
            ],
        ),
        migrations.RemoveConstraint(
            model_name="plananswer",
            name="one_plan_answer",
        ),
        migrations.AddField(
            model_name="item",
            name="added_in",
            field=models.PositiveIntegerField(
                default=0, help_text="The first version of the plan to hold it."
            ),
        ),
        migrations.AddField(
            model_name="item",
            name="switched_in",
            field=models.JSONField(
                default=list, help_text="The versions that retire or restore it, in turn."
            ),
        ),
        migrations.AddField(
            model_name="plananswer",
            name="version",
            field=models.PositiveIntegerField(default=0),
        ),
        migrations.AddConstraint(
            model_name="plananswer",
            constraint=models.UniqueConstraint(
                fields=("item", "field", "version"), name="one_plan_answer_per_version"
            ),
        ),
        migrations.AddField(
            model_name="revision",
            name="evidence",
            field=models.ManyToManyField(related_name="+", to="evidence.evidence"),
        ),
        migrations.AddField(
            model_name="revision",
            name="project",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="revisions", to="projects.project"
            ),
        ),
        migrations.AddField(
            model_name="sentrevision",
            name="evidence",
            field=models.ManyToManyField(related_name="sent_revisions", to="evidence.evidence"),
        ),
        migrations.AddField(
            model_name="sentrevision",
            name="revision",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="sendings", to="projects.revision"
            ),
        ),
        migrations.AddField(
            model_name="sentrevision",
            name="submitted_by",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="accounts.membership"
            ),
        ),
        migrations.AddField(
            model_name="revision",
            name="sent",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="projects.sentrevision",
            ),
        ),
        migrations.AddConstraint(
            model_name="sentrevision",
            constraint=models.UniqueConstraint(fields=("revision", "number"), name="one_sending_per_number"),
        ),
        migrations.AddConstraint(
            model_name="revision",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status", "abandoned"), _negated=True),
                fields=("project", "number"),
                name="one_revision_per_number",
            ),
        ),
        freeze("projects_sentrevision", "projects_sentrevision_evidence"),
    ]
