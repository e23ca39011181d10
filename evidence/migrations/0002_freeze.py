from django.db import migrations

from common.frozen import freeze


class Migration(migrations.Migration):
    dependencies = [("evidence", "0001_initial")]

    operations = [freeze("evidence_blob", "evidence_evidence")]
