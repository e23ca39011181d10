from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0006_cancelled_mail"),
        ("monitoring", "0005_issued"),
        ("projects", "0006_revisions"),
        ("reference", "0007_who_changed_settings"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="move",
            index=models.Index(fields=["created_at"], name="recent_moves"),
        ),
        migrations.AddIndex(
            model_name="period",
            index=models.Index(fields=["status", "status_since", "awaits_issuance"], name="waiting_periods"),
        ),
        migrations.AddIndex(
            model_name="period",
            index=models.Index(fields=["project", "status"], name="stages_of_a_project"),
        ),
    ]
