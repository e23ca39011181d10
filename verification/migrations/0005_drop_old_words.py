from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("verification", "0004_words_into_narrative")]

    operations = [
        migrations.RemoveField(model_name="report", name="conclusion"),
        migrations.RemoveField(model_name="report", name="work_done"),
    ]
