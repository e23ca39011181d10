from django.db import migrations, models

from common.frozen import freeze


class Migration(migrations.Migration):
    dependencies = [
        ("reference", "0004_publications"),
    ]

    operations = [
        migrations.AddField(
            model_name="schemesettings",
            name="check_meter_per_cent",
            field=models.CharField(
                default="0.5", help_text="How far a check meter may differ from the main one.", max_length=10
            ),
        ),
        freeze("reference_schemesettings"),
    ]
