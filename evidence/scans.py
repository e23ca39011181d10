"""Reading an uploaded table: at once if it is small, and otherwise in the worker, while a page waits."""

import json
from collections.abc import Callable, Mapping
from dataclasses import asdict
from datetime import date, timedelta
from decimal import Decimal
from typing import Any, BinaryIO, cast
from uuid import UUID, uuid4

from django.db import transaction
from django.utils import timezone

from common.canonical import canonical, fingerprint
from evidence.models import Evidence, Scan
from evidence.store import open_blob
from importers import deliveries, meters, table_preview
from importers.doubts import row_numbers
from importers.errors import FileRefused, Problem
from importers.workbooks import is_workbook
from jobs import queue
from phrases import _

JOB = "scan"
# About a fifth of a second's work each. A workbook is compressed.
LARGE_TEXT, LARGE_WORKBOOK = 4 * 1024 * 1024, 256 * 1024
KEPT_FOR = timedelta(days=1)

Progress = Callable[[float], None]


TYPED: dict[str, Callable[[str], Any]] = {
    "multiplier": Decimal,
    "intensive": bool,
    "lowest": Decimal,
    "highest": Decimal,
    "date": date.fromisoformat,
    "keep_row": row_numbers,
    "skip_row": row_numbers,
    "new_meter_row": row_numbers,
    "where": str.splitlines,
    "sum": bool,
    "header_row": int,
    "step_minutes": int,
    "capacity_mw": Decimal,
}


def _typed(given: Mapping[str, Any]) -> dict[str, Any]:
    return {name: TYPED.get(name, str)(value) for name, value in given.items()}


TASKS: dict[str, Callable[[BinaryIO, Mapping[str, Any], Progress], Any]] = {
    "survey": lambda content, given, _: meters.survey(content, **given),
    "excerpt": lambda content, given, _: meters.excerpt(content, **given),
    "cells": lambda content, given, _: table_preview.preview_table(content, **given),
    "readings": lambda content, given, progress: meters.read(
        content, meters.Options(**_typed(given)), progress
    ),
    "proposal": lambda content, given, progress: meters.propose(
        content, meters.Options(**_typed(given)), progress
    ),
    "deliveries": lambda content, given, _: deliveries.read(
        content, deliveries.DeliveryOptions(**_typed(given))
    ),
}


class Pending(Exception):
    """The worker has the file. Ask again in a moment."""

    def __init__(self, scan: Scan) -> None:
        super().__init__(scan.id)
        self.scan = scan


def _outcome(file: Evidence, task: str, arguments: Mapping[str, Any], progress: Progress) -> dict[str, Any]:
    try:
        with open_blob(file.blob) as content:
            result = TASKS[task](cast(BinaryIO, content), arguments, progress)
    except FileRefused as refusal:
        return {"problems": [problem.as_json() for problem in refusal.problems]}
    return {"result": json.loads(canonical(asdict(result)))}


def _is_large(file: Evidence) -> bool:
    if not LARGE_WORKBOOK < file.blob.size <= LARGE_TEXT:
        return file.blob.size > LARGE_TEXT
    with open_blob(file.blob) as content:
        return is_workbook(content.read(4096))


@transaction.atomic
def _ask_worker(file: Evidence, task: str, arguments: Mapping[str, Any], key: str) -> Scan:
    Scan.objects.filter(created_at__lt=timezone.now() - KEPT_FOR).delete()
    scan_id = uuid4()
    job = queue.enqueue(JOB, scan_id)
    return Scan.objects.create(id=scan_id, file=file, task=task, arguments=arguments, key=key, job=job)


def _from_worker(file: Evidence, task: str, arguments: Mapping[str, Any]) -> dict[str, Any]:
    key = fingerprint([task, arguments])
    recent = Scan.objects.filter(file=file, key=key, created_at__gte=timezone.now() - KEPT_FOR)
    found = recent.select_related("job").first() or _ask_worker(file, task, arguments, key)
    if found.outcome is not None:
        return dict(found.outcome)
    if found.job.has_failed:
        # Once it is told, the failure is forgotten: asking again tries again.
        found.delete()
        raise FileRefused(
            Problem(
                _("The file could not be read. {error} Reload the page to try again.").format(
                    error=found.job.error
                )
            )
        )
    raise Pending(found)


def scan(file: Evidence, task: str, **arguments: Any) -> dict[str, Any]:
    """The task's result as JSON. Raises the importer's refusal, or `Pending`."""
    if _is_large(file):
        outcome = _from_worker(file, task, arguments)
    else:
        outcome = _outcome(file, task, arguments, lambda share: None)
    if "problems" in outcome:
        raise FileRefused(*(Problem(**problem) for problem in outcome["problems"]))
    return dict(outcome["result"])


def perform_scan(scan_id: UUID) -> None:
    unfinished = Scan.objects.filter(id=scan_id, outcome__isnull=True)

    def progress(share: float) -> None:
        unfinished.update(progress=int(share * 100))

    if waiting := unfinished.select_related("file__blob").first():
        unfinished.update(outcome=_outcome(waiting.file, waiting.task, waiting.arguments, progress))
