from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("monitoring", "0012_codes_for_words")]

    operations = [
        migrations.AlterField(
            model_name="reading",
            name="direction",
            field=models.CharField(
                choices=[("export", "Export"), ("import", "Import"), ("amount", "Amount")], max_length=6
            ),
        ),
    ]
