from django.db import migrations

from common.frozen import freeze


class Migration(migrations.Migration):
    dependencies = [("verification", "0001_initial")]

    operations = [freeze("verification_verdict", "verification_reply", "verification_signature")]
