from django.db import migrations

from common.frozen import freeze


class Migration(migrations.Migration):
    dependencies = [("monitoring", "0001_initial")]

    operations = [
        freeze(
            "monitoring_submission",
            "monitoring_submission_evidence",
            "monitoring_move",
            "monitoring_run",
            "monitoring_outcome",
            "monitoring_vintageresult",
        )
    ]
