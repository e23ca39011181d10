"""The tables themselves, and the triggers that freeze some of them."""

from django.db import connection
from django.db.migrations.loader import MigrationLoader

from common.frozen import Freeze
from satyapan.doctor.remarks import Check

TRIGGERS = {
    "sqlite": "SELECT name FROM sqlite_master WHERE type = 'trigger'",
    "postgresql": "SELECT tgname FROM pg_trigger WHERE tgenabled <> 'D' AND pg_table_is_visible(tgrelid)",
}


def _freezing() -> set[tuple[str, str, str]]:
    steps = (
        step for migration in MigrationLoader(None).disk_migrations.values() for step in migration.operations
    )
    return {trigger for step in steps if isinstance(step, Freeze) for trigger in step.triggers}


def check_tables() -> Check:
    tables = connection.introspection.table_names()
    with connection.cursor() as cursor:
        cursor.execute(TRIGGERS[connection.vendor])
        present = {name for (name,) in cursor.fetchall()}
        for name, act, table in sorted(_freezing()):
            if table in tables and name not in present:
                yield table, f"The trigger that refuses each {act} is gone, or is turned off."
        if connection.vendor == "sqlite":
            cursor.execute("PRAGMA integrity_check")
            yield from (("The database's file", words) for (words,) in cursor.fetchall() if words != "ok")
            cursor.execute("PRAGMA foreign_key_check")
            for table, row, parent, _ in cursor.fetchall():
                yield f"{table}, row {row}", f"It names a row of {parent} that is gone."
    return len(tables)
