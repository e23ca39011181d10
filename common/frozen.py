"""Database triggers that make a table append-only.

SQLite drops a table's triggers when a migration rebuilds it, so such a migration must freeze it again.
"""

from typing import Any

from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor

MESSAGE = "This record is frozen"

POSTGRES_FUNCTION = f"""
CREATE OR REPLACE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN RAISE EXCEPTION '{MESSAGE}' USING ERRCODE = 'integrity_constraint_violation'; END $$
"""


class Freeze(migrations.RunPython):
    triggers: list[tuple[str, str, str]]  # each one's name, act and table


def freeze(*tables: str) -> Freeze:
    triggers = [(f"{table}_no_{act}", act, table) for table in tables for act in ("update", "delete")]

    def drop(apps: Any, editor: BaseDatabaseSchemaEditor) -> None:
        for name, _, table in triggers:
            on_table = f" ON {table}" if editor.connection.vendor == "postgresql" else ""
            editor.execute(f"DROP TRIGGER IF EXISTS {name}{on_table}")

    def create(apps: Any, editor: BaseDatabaseSchemaEditor) -> None:
        drop(apps, editor)
        body = f"BEGIN SELECT RAISE(ABORT, '{MESSAGE}'); END"
        if editor.connection.vendor == "postgresql":
            editor.execute(POSTGRES_FUNCTION)
            body = "EXECUTE FUNCTION refuse_change()"
        for name, act, table in triggers:
            editor.execute(f"CREATE TRIGGER {name} BEFORE {act} ON {table} FOR EACH ROW {body}")

    operation = Freeze(create, drop)
    operation.triggers = triggers
    return operation
