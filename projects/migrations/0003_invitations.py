import uuid

import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models

from common.frozen import freeze


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0001_initial"),
        ("projects", "0002_freeze"),
    ]

    operations = [
        migrations.AddField(
            model_name="engagement",
            name="accepted_at",
            field=models.DateTimeField(help_text="Until then it is only an invitation.", null=True),
        ),
        migrations.AddField(
            model_name="engagement",
            name="ended_because",
            field=models.TextField(blank=True),
        ),
        migrations.CreateModel(
            name="Declaration",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("text", models.TextField()),
                (
                    "threats",
                    models.TextField(blank=True, help_text="Any that were disclosed, with their safeguards."),
                ),
                (
                    "engagement",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="declarations",
                        to="projects.engagement",
                    ),
                ),
                (
                    "member",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.membership",
                    ),
                ),
            ],
            options={
                "ordering": ["created_at"],
                "constraints": [
                    models.UniqueConstraint(fields=("engagement", "member"), name="one_declaration_each")
                ],
            },
        ),
        freeze("projects_declaration"),
    ]
