from typing import Any

from django.db import migrations


def name_the_only_root(apps: Any, editor: Any) -> None:
    root = apps.get_model("verification", "SigningRoot").objects.last()
    apps.get_model("verification", "Report").objects.exclude(unsigned=None).update(root=root)


class Migration(migrations.Migration):
    dependencies = [("verification", "0006_root_of_report")]

    operations = [migrations.RunPython(name_the_only_root, migrations.RunPython.noop)]
