from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0006_cancelled_mail"),
        ("monitoring", "0006_indexes"),
        ("projects", "0007_indexes"),
        ("reference", "0007_who_changed_settings"),
        ("registry", "0004_catch_up"),
        ("verification", "0005_drop_old_words"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="block",
            index=models.Index(fields=["vintage", "cancels", "credits"], name="credits_by_vintage"),
        ),
        migrations.AddIndex(
            model_name="issuance",
            index=models.Index(fields=["-issued_on", "-created_at", "id"], name="newest_issuances"),
        ),
    ]
