from django.db import migrations

from common.frozen import freeze


class Migration(migrations.Migration):
    dependencies = [("registry", "0001_initial")]

    operations = [freeze("registry_acceptance")]
