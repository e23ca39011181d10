from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0006_cancelled_mail"),
        ("activity", "0001_initial"),
        ("projects", "0006_revisions"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="notification",
            index=models.Index(fields=["member", "-created_at", "id"], name="newest_notifications"),
        ),
    ]
