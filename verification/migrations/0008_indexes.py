from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0006_cancelled_mail"),
        ("evidence", "0003_scans"),
        ("jobs", "0002_pulses"),
        ("monitoring", "0006_indexes"),
        ("projects", "0007_indexes"),
        ("verification", "0007_first_root"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="finding",
            index=models.Index(fields=["-created_at", "id"], name="newest_findings"),
        ),
        migrations.AddIndex(
            model_name="report",
            index=models.Index(fields=["status"], name="reports_by_status"),
        ),
    ]
