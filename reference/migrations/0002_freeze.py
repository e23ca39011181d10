from django.db import migrations

from common.frozen import freeze


class Migration(migrations.Migration):
    dependencies = [("reference", "0001_initial")]

    operations = [freeze("reference_ceayear", "reference_schemesettings")]
