from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0006_cancelled_mail"),
        ("evidence", "0003_scans"),
        ("projects", "0006_revisions"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="project",
            index=models.Index(fields=["-created_at", "id"], name="newest_projects"),
        ),
        migrations.AddIndex(
            model_name="project",
            index=models.Index(fields=["status", "status_since"], name="waiting_projects"),
        ),
        migrations.AddIndex(
            model_name="revision",
            index=models.Index(fields=["status", "status_since"], name="waiting_revisions"),
        ),
    ]
