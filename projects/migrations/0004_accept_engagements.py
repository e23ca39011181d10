from typing import Any

from django.db import migrations, models


def accept(apps: Any, editor: Any) -> None:
    """An appointment needed no acceptance when these were made."""
    apps.get_model("projects", "Engagement").objects.update(accepted_at=models.F("created_at"))


class Migration(migrations.Migration):
    dependencies = [("projects", "0003_invitations")]

    operations = [migrations.RunPython(accept, migrations.RunPython.noop)]
