import datetime

import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("monitoring", "0009_judge_stored_submissions")]

    operations = [
        migrations.AddField(
            model_name="delivery",
            name="displaced",
            field=models.JSONField(
                default=list, help_text="The deliveries that come back if its table is removed."
            ),
        ),
        migrations.AddField(
            model_name="reading",
            name="bill",
            field=models.ForeignKey(
                help_text="The bill that is used as this reading.",
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="monitoring.reading",
            ),
        ),
        migrations.RemoveConstraint(model_name="parameter", name="one_parameter_per_key"),
        # The next migration finds each answer's days.
        *(
            migrations.AddField(
                model_name="parameter",
                name=name,
                field=models.DateField(default=datetime.date(1900, 1, 1)),
                preserve_default=False,
            )
            for name in ("first_day", "last_day")
        ),
        migrations.AddField(
            model_name="parameter", name="saved_at", field=models.DateTimeField(auto_now=True)
        ),
        migrations.AddConstraint(
            model_name="parameter",
            constraint=models.UniqueConstraint(
                fields=("period", "vintage", "item", "field", "first_day", "last_day"),
                name="one_parameter_per_key_and_days",
            ),
        ),
    ]
