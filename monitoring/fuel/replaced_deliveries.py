"""The deliveries that a table's rows took the place of, kept so that the table can be undone."""

import json
from collections.abc import Iterable, Iterator
from datetime import date
from typing import Any
from uuid import UUID

from django.core.serializers.json import DjangoJSONEncoder

from monitoring.models import Delivery
from projects.models import Item

Kept = dict[str, Any]
FIELDS = [f.attname for f in Delivery._meta.fields if f.name not in ("id", "item", "created_at")]


def kept(delivery: Delivery) -> Kept:
    stored: Kept = json.loads(
        json.dumps({name: getattr(delivery, name) for name in FIELDS}, cls=DjangoJSONEncoder)
    )
    return stored


def _less(displaced: Iterable[Kept], gone: set[str]) -> Iterator[Kept]:
    """The row of a table that has gone gives way to what it displaced."""
    for each in displaced:
        beneath = list(_less(each["displaced"], gone))
        yield from beneath if each["file_id"] in gone else [each | {"displaced": beneath}]


def _files(displaced: Iterable[Kept]) -> set[str]:
    return {file for each in displaced for file in (each["file_id"], *_files(each["displaced"])) if file}


def restored(item: Item, rows: Iterable[Delivery], *, without: UUID | None = None) -> list[Delivery]:
    """Nothing comes back from that table, or from a document that was discarded."""
    held = {str(key): key for key in item.project.documents.values_list("id", flat=True)}
    displaced = [each for row in rows for each in row.displaced]
    return [
        Delivery(
            **each
            | {name: held.get(each[name]) for name in ("file_id", "document_id")}
            | {"day": date.fromisoformat(each["day"])}
        )
        for each in _less(displaced, _files(displaced) - held.keys() | {str(without)})
    ]


def forget(item: Item, file_id: UUID) -> None:
    """So that undoing a later table does not bring back one that was removed."""
    rows = list(item.deliveries.exclude(displaced=[]))
    for row in rows:
        row.displaced = list(_less(row.displaced, {str(file_id)}))
    Delivery.objects.bulk_update(rows, ["displaced"], batch_size=200)
