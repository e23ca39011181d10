"""Rows, out of either database and into either.

Tables are known from the migrations that made them, not from today's models, so any release's will do.
"""

import json
import secrets
import time
from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import date
from typing import Any
from uuid import UUID

from django.core.exceptions import ValidationError
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Field, JSONField, Model, TextField
from django.db.models.functions import Cast

# A session's key would let a backup's reader into the live instance. The rest is true only for moments.
TRANSIENT = ("django_session", "jobs_pulse", "api_tally")
Tables = dict[str, type[Model]]


def applied() -> list[str]:
    return sorted(f"{app}.{name}" for app, name in MigrationRecorder(connection).applied_migrations())


def unknown(migrations: Iterable[str]) -> list[str]:
    return sorted(set(migrations) - {".".join(key) for key in MigrationLoader(None).graph.nodes})


def tables_after(migrations: Collection[str]) -> Tables:
    loader = MigrationLoader(None)
    nodes: Any = [key for key in loader.graph.nodes if ".".join(key) in migrations]
    models = loader.project_state(nodes).apps.get_models(include_auto_created=True)
    kept = {model._meta.db_table: model for model in models if not model._meta.proxy}
    return {table: kept[table] for table in sorted(kept) if table not in TRANSIENT}


def fields_of(model: type[Model]) -> dict[str, "Field[Any, Any]"]:
    return {str(field.column): field for field in model._meta.concrete_fields}


def _spelt(value: object) -> str:
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, UUID):
        return str(value)
    raise TypeError(f"The archive has no spelling for a {type(value).__name__}.")


def lines_of(model: type[Model]) -> Iterator[bytes]:
    """JSON columns go as their text, which keeps every digit, and tells JSON's null from SQL's."""
    columns = [
        Cast(field.attname, TextField()) if isinstance(field, JSONField) else field.attname
        for field in fields_of(model).values()
    ]
    encode = json.JSONEncoder(separators=(",", ":"), default=_spelt).encode
    for row in model._base_manager.order_by().values_list(*columns).iterator(200):
        yield f"{encode(row)}\n".encode()


def migrate(only: Collection[str] | None = None) -> None:
    def settle(action: str, *details: Any) -> None:
        # All of this is one transaction, in which PostgreSQL alters no table that has checks put off.
        if action == "apply_success" and connection.vendor == "postgresql":
            connection.check_constraints()

    executor = MigrationExecutor(connection, settle)
    targets = executor.loader.graph.leaf_nodes()
    plan = executor.migration_plan(targets)
    executor.migrate(targets, [step for step in plan if only is None or str(step[0]) in only])


def _ours() -> list[str]:
    """They may be a later release's, so they are known by their applications' names."""
    prefixes = ("django_", *(f"{migration.partition('.')[0]}_" for migration in applied()))
    names = connection.introspection.table_names()
    return [connection.ops.quote_name(name) for name in names if name == "cache" or name.startswith(prefixes)]


def lock_all() -> None:
    """On PostgreSQL, until the transaction ends."""
    if names := _ours():
        connection.cursor().execute(f"LOCK TABLE {', '.join(names)}")


def set_aside() -> str | None:
    """On PostgreSQL. Gives the schema that they are then in. Unlike a backup, this needs no secret."""
    if not (names := _ours()):
        return None
    schema = time.strftime("replaced_%Y%m%d_") + secrets.token_hex(4)
    with connection.cursor() as cursor:
        cursor.execute(f"CREATE SCHEMA {schema}")
        for name in names:
            cursor.execute(f"ALTER TABLE {name} SET SCHEMA {schema}")
    return schema


def _empty(tables: Tables) -> None:
    """Of what the migrations put there, some of which is frozen."""
    with connection.cursor() as cursor:
        triggers = []
        if connection.vendor == "sqlite":  # PostgreSQL's TRUNCATE fires none
            cursor.execute("SELECT name, sql FROM sqlite_master WHERE type = 'trigger'")
            triggers = cursor.fetchall()
        for name, _ in triggers:
            cursor.execute(f"DROP TRIGGER {name}")
        for statement in connection.ops.sql_flush(no_style(), list(tables), reset_sequences=True):
            cursor.execute(statement)
        for _, statement in triggers:
            cursor.execute(statement)


def _for_sqlite(field: "Field[Any, Any]", value: Any) -> Any:
    return (
        value if isinstance(field, JSONField) else field.get_db_prep_save(field.to_python(value), connection)
    )


def _insert(model: type[Model], columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    quote, fields = connection.ops.quote_name, [fields_of(model)[column] for column in columns]
    into = f"{quote(model._meta.db_table)} ({', '.join(map(quote, columns))})"
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with connection.wrap_database_errors, cursor.copy(f"COPY {into} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            prepared: Any = (list(map(_for_sqlite, fields, row)) for row in rows)
            cursor.executemany(f"INSERT INTO {into} VALUES ({', '.join(['%s'] * len(columns))})", prepared)


class RowsRefused(Exception):
    """The database will not take a table's rows. It names the table, and has the cause."""


@transaction.atomic
def fill(tables: Tables, contents: Iterable[tuple[str, Sequence[str], Iterable[Sequence[Any]]]]) -> None:
    """`contents` gives each table's name, columns and rows."""
    _empty(tables)
    for table, columns, rows in contents:
        try:
            _insert(tables[table], columns, rows)
        except (DataError, IntegrityError, ValidationError, OverflowError, TypeError, ValueError) as fault:
            raise RowsRefused(table) from fault
    connection.check_constraints()
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), list(tables.values())):
            cursor.execute(statement)
