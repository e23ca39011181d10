import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("verification", "0005_drop_old_words")]

    operations = [
        migrations.AddField(
            model_name="report",
            name="root",
            field=models.ForeignKey(
                help_text="The one that it prints.",
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="reports",
                to="verification.signingroot",
            ),
        ),
        migrations.AlterField(
            model_name="signingroot",
            name="key",
            field=models.TextField(
                help_text="Encrypted under the instance's secret. Empty once it is erased."
            ),
        ),
    ]
