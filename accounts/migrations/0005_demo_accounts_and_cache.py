import json
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.db import migrations
from django.db.models import F


def mark_what_exists(apps: Any, schema_editor: Any) -> None:
    apps.get_model("accounts", "Organisation").objects.update(status_since=F("created_at"))
    listed = Path(settings.DATA_DIR, "demo-accounts.json")
    if listed.exists():
        emails = [account["email"] for account in json.loads(listed.read_text())]
        apps.get_model("accounts", "User").objects.filter(email__in=emails).update(is_demo=True)


def create_cache_table(apps: Any, schema_editor: Any) -> None:
    call_command("createcachetable", "cache", database=schema_editor.connection.alias, verbosity=0)


class Migration(migrations.Migration):
    dependencies = [("accounts", "0004_joining")]

    operations = [
        migrations.RunPython(create_cache_table, migrations.RunPython.noop),
        migrations.RunPython(mark_what_exists, migrations.RunPython.noop),
    ]
