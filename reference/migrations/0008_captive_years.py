import uuid

import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models

from common.frozen import freeze


class Migration(migrations.Migration):
    dependencies = [("reference", "0007_who_changed_settings")]

    operations = [
        migrations.CreateModel(
            name="CeaCaptiveYear",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("financial_year", models.CharField(max_length=7)),
                ("low", models.CharField(max_length=20)),
                ("high", models.CharField(max_length=20)),
                (
                    "edition",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="captive_years",
                        to="reference.ceaedition",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("edition", "financial_year"), name="one_captive_row_per_year"
                    )
                ],
            },
        ),
        freeze("reference_ceacaptiveyear"),
    ]
