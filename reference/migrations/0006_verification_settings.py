from django.db import migrations, models

import reference.models
from common.frozen import freeze


class Migration(migrations.Migration):
    dependencies = [
        ("reference", "0005_check_meter"),
    ]

    operations = [
        migrations.AddField(
            model_name="schemesettings",
            name="issuing_opinions",
            field=models.JSONField(default=reference.models.first_issuing_opinions),
        ),
        migrations.AddField(
            model_name="schemesettings",
            name="materiality",
            field=models.JSONField(
                default=reference.models.first_materiality, help_text="Bands, the largest projects first."
            ),
        ),
        migrations.AddField(
            model_name="schemesettings",
            name="site_visit_tonnes",
            field=models.PositiveIntegerField(default=100000),
        ),
        migrations.AddField(
            model_name="schemesettings",
            name="site_visit_years",
            field=models.PositiveSmallIntegerField(default=3),
        ),
        freeze("reference_schemesettings"),
    ]
