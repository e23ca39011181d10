import uuid

import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models

from common.frozen import freeze

PROTECT = django.db.models.deletion.PROTECT


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0001_initial"),
        ("evidence", "0002_freeze"),
        ("reference", "0003_first_figures"),
    ]

    operations = [
        migrations.AlterModelOptions(name="ceayear", options={}),
        migrations.CreateModel(
            name="CeaPublication",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                (
                    "is_typed",
                    models.BooleanField(help_text="The figures are not what is read from the workbook."),
                ),
                (
                    "edition",
                    models.OneToOneField(on_delete=PROTECT, related_name="+", to="reference.ceaedition"),
                ),
                (
                    "published_by",
                    models.ForeignKey(on_delete=PROTECT, related_name="+", to="accounts.membership"),
                ),
                ("workbook", models.ForeignKey(on_delete=PROTECT, related_name="+", to="evidence.evidence")),
            ],
            options={"abstract": False},
        ),
        freeze("reference_ceaedition", "reference_ceapublication"),
    ]
