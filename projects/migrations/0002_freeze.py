from django.db import migrations

from common.frozen import freeze


class Migration(migrations.Migration):
    dependencies = [("projects", "0001_initial")]

    operations = [freeze("projects_registration", "projects_registration_evidence")]
