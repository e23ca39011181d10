"""What a report embeds, so that it proves itself: its cases, results, workbooks and list of evidence."""

import json
from collections.abc import Iterator
from typing import Any

from accounts import demo
from audit.models import Chain
from documents.workbook import WorkbookTooLarge
from evidence.models import Blob
from monitoring.results.display import workbook_of
from phrases import _
from projects.snapshot_rows import cited
from snapshots.words import kind_name
from verification.models import Report
from verification.review import threads


def documents_examined(report: Report) -> dict[str, dict[str, Any]]:
    """By id, numbered in the order of first mention."""
    snapshot = report.submission.snapshot
    rounds = (round for thread in threads.of_period(report.period) for round in thread.rounds)
    mentioned = [
        snapshot["project"]["design_document"],
        *(document for row in snapshot["parameters"] for document in row["evidence"]),
        *(cited(document) for round in rounds for document in round.documents.all()),
    ]
    by_id = {document["id"]: document for document in mentioned if document}
    return {key: {**document, "number": number} for number, (key, document) in enumerate(by_id.items(), 1)}


def manifest_of(report: Report) -> dict[str, Any]:
    examined, chain = documents_examined(report).values(), Chain.objects.get(id=report.period.project_id)
    sizes = dict(
        Blob.objects.filter(sha256__in=[d["sha256"] for d in examined]).values_list("sha256", "size")
    )
    return {
        "format": 1,
        "report": report.reference,
        "evidence": [
            {
                "number": d["number"],
                "name": d["name"],
                "kind": kind_name(d["kind"]),
                "sha256": d["sha256"],
                "size": sizes[d["sha256"]],
            }
            for d in examined
        ],
        "log": {"length": chain.length, "hash": chain.last_hash},
    }


def _json(value: Any) -> bytes:
    return json.dumps(value, ensure_ascii=False).encode()


def attachments(report: Report, manifest: dict[str, Any]) -> Iterator[tuple[str, bytes, str]]:
    """Each with its name and description."""
    outcome = report.run.outcome
    vintages = list(outcome.vintages.all())
    for stored in vintages:
        yield (
            f"case-{stored.vintage}.json",
            stored.case.encode(),
            _("The inputs of vintage {vintage}").format(vintage=stored.vintage),
        )
        try:
            workbook = workbook_of(report.run, stored)
        except WorkbookTooLarge:
            continue  # no spreadsheet could open it, and the case holds the same inputs
        yield (
            f"audit-{stored.vintage}.xlsx",
            workbook,
            _("The audit workbook of vintage {vintage}").format(vintage=stored.vintage),
        )
    results = {
        "format": 1,
        "report": report.reference,
        "demo": demo.is_demo(),
        "opinion": report.opinion,
        "credits": report.credits,
        "calculated_credits": outcome.credits,
        "vintages": [
            {"vintage": v.vintage, "case": f"case-{v.vintage}.json", "result": v.result} for v in vintages
        ],
    }
    yield "results.json", _json(results), _("The results, with their trace")
    yield "manifest.json", _json(manifest), _("The hashes of the evidence, and of the log")
