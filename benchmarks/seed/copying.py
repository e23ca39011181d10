"""Copies rows in bulk under new ids, which replace the old ones in keys, JSON and text alike.

Hashes and signatures are not made anew, so copies serve for timing and prove nothing.
"""

import json
import re
import secrets
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from itertools import count
from typing import Any
from uuid import UUID, uuid4

from django.apps import apps
from django.db import connection, models, transaction

from benchmarks.seed.originals import ACVA_MARK, ENTITY_MARK
from common.canonical import fingerprint
from projects.models import Project

NAMES = re.compile(rf"([0-9a-f]{{8}}(?:-[0-9a-f]{{4}}){{3}}-[0-9a-f]{{12}}|{ENTITY_MARK}|{ACVA_MARK})")

Table = type[models.Model]
Keys = dict[Table, set[Any]]


@dataclass(frozen=True)
class Copy:
    names: Mapping[str, str]
    earlier_by: timedelta
    serials: Iterator[int]


Cell = Callable[[Copy], Any]

# Columns that must differ between copies, though they hold no id.
ANEW: dict[str, Callable[[Any, Copy], Any]] = {
    "projects.Project.serial": lambda old, copy: old and next(copy.serials),
    "verification.Report.token": lambda old, copy: secrets.token_urlsafe(18),
    "activity.Notification.occasion": lambda old, copy: str(uuid4()),
    "registry.Claim.key": lambda old, copy: fingerprint([old, copy.names[ENTITY_MARK]]),
    "registry.Overlap.key": lambda old, copy: fingerprint([old, copy.names[ENTITY_MARK]]),
}


def keys() -> Keys:
    """Of every row but the files and the signing root, which copies share."""
    tables = apps.get_models(include_auto_created=True)
    return {
        table: set(table._base_manager.values_list("pk", flat=True))
        for table in tables
        if table._meta.label not in ("evidence.Blob", "verification.SigningRoot")
    }


def _text(text: str) -> Cell:
    parts = NAMES.split(text)
    named = parts[1::2]

    def renamed(copy: Copy) -> str:
        parts[1::2] = map(copy.names.get, named, named)
        return "".join(parts)

    return renamed if named else lambda copy: text


def _cell(field: "models.Field[Any, Any]", value: Any) -> Cell:
    if anew := ANEW.get(str(field)):
        return lambda copy: anew(value, copy)
    if value is not None and isinstance(field, models.JSONField):
        return _text(json.dumps(value))
    if isinstance(value, UUID):
        old = str(value)
        return lambda copy: copy.names.get(old, old).replace("-", "")  # as SQLite keeps them
    if isinstance(value, datetime):
        moment = value.astimezone(UTC).replace(tzinfo=None)
        return lambda copy: str(moment - copy.earlier_by)
    if isinstance(value, str):
        return _text(value)
    stored = field.get_db_prep_value(value, connection)
    return lambda copy: stored


def _insert(table: str, columns: Sequence[str], rows: Iterator[list[Any]]) -> None:
    target = f"{table} ({', '.join(map(connection.ops.quote_name, columns))})"
    if connection.vendor == "postgresql":
        with connection.connection.cursor().copy(f"COPY {target} FROM STDIN") as stream:
            for row in rows:
                stream.write_row(row)
    else:
        connection.connection.executemany(
            f"INSERT INTO {target} VALUES ({','.join('?' * len(columns))})", rows
        )


@contextmanager
def in_bulk() -> Iterator[None]:
    """Checking each foreign key would take longer than the copying."""
    with connection.constraint_checks_disabled(), transaction.atomic(), connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SET LOCAL session_replication_role = replica")
        yield


class Rows:
    """Those that were added between two calls of `keys`."""

    def __init__(self, before: Keys, after: Keys) -> None:
        self.keys = {table: added for table in after if (added := after[table] - before[table])}

    def new_names(self) -> dict[str, str]:
        return {
            str(key): str(uuid4()) for added in self.keys.values() for key in added if isinstance(key, UUID)
        }

    def copy(self, namings: Sequence[Mapping[str, str]], *, over: timedelta = timedelta()) -> None:
        """One copy for each naming, spread back in time."""
        serials = count(Project.objects.exclude(serial=None).count() + 1)
        copies = [Copy(names, over * n / len(namings), serials) for n, names in enumerate(namings, 1)]
        for table, added in self.keys.items():
            fields = [f for f in table._meta.concrete_fields if not isinstance(f, models.AutoField)]
            stored = table._base_manager.filter(pk__in=added).values_list(*(f.attname for f in fields))
            originals = [list(map(_cell, fields, row)) for row in stored]
            rows = ([cell(copy) for cell in row] for copy in copies for row in originals)
            _insert(table._meta.db_table, [str(field.column) for field in fields], rows)
