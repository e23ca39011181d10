"""For each record that was confirmed from its document, what Satyapan read there and what is submitted."""

from collections.abc import Iterator, Mapping, Sequence
from typing import cast

from calc.deliveries import written
from calc.questions.meters import CALIBRATION
from monitoring.models import Paper
from snapshots.schema import CitedDocument, Snapshot, SubmittedInvoice, Transcribed

Values = dict[str, str]
# An invoice's list does not state the first, and the second is a tick that nothing reads.
UNCOMPARED = ("supplier", "is_imported")
IDENTIFYING = ("number", "first_day", "last_day", "day", "name", "date")


def _of_invoice(invoice: SubmittedInvoice) -> Values:
    days = {"first_day": invoice["first_day"], "last_day": invoice["last_day"]}
    values = {"number": invoice["number"], **(days if invoice["series"] else {"day": invoice["first_day"]})}
    for figure in invoice["figures"]:
        code, value, unit = figure["code"], figure["value"], figure["unit"]
        if code in ("ncv", "gcv"):
            values |= {"calorific_value": value, "calorific_unit": unit, "basis": code}
        else:
            values |= {code: value, "unit": unit} if code == "quantity" else {code: value}
    return values


def _records(snapshot: Snapshot) -> Iterator[tuple[str, Sequence[CitedDocument], Values]]:
    for invoice in snapshot["invoices"]:
        yield invoice["id"], [invoice["document"]] if invoice["document"] else [], _of_invoice(invoice)
    for item in (item for item in snapshot["items"] if item["kind"] == CALIBRATION.id):
        rows = [row for row in snapshot["parameters"] if row["item"] == item["id"]]
        values = {row["field"]: cast(str, row["value"] or "") for row in rows}
        yield (
            item["id"],
            [cited for row in rows for cited in row["evidence"]],
            {"name": item["name"], **values},
        )


def _as_submitted(confirmed: Transcribed, values: Values) -> Transcribed:
    """The record may have been changed on its own page since it was confirmed."""
    then = confirmed.copy()
    if then["column"] in ("unit", "calorific_unit"):
        then["value"], then["proposed"] = written(then["value"]), written(then["proposed"])
    if (value := values.get(then["column"], "")) == then["value"]:
        return then
    place = then["proposed_place"] if value == then["proposed"] else None
    return {**then, "value": value, "is_pointed": False, "place": place}


def _likeness(paper: Paper, cited: Sequence[CitedDocument], values: Values) -> int:
    """One file may hold many papers. Each is known by its page, its number and its days."""
    pages = {document["page"] or 1 for document in cited if document["id"] == str(paper.document_id)}
    stated: Mapping[str, Transcribed] = paper.transcript
    same = sum(bool(values.get(c)) and c in stated and stated[c]["value"] == values[c] for c in IDENTIFYING)
    return same + (paper.first_page in pages)


def transcripts_of(snapshot: Snapshot) -> dict[str, list[Transcribed]]:
    records = list(_records(snapshot))
    documents = {document["id"] for record in records for document in record[1]}
    by_document: dict[str, list[Paper]] = {}
    for paper in Paper.objects.filter(document__in=documents).exclude(confirmed_at=None):
        by_document.setdefault(str(paper.document_id), []).append(paper)
    found = {}
    for key, cited, values in records:
        papers = [paper for document in cited for paper in by_document.get(document["id"], ())]
        likeness = {paper: _likeness(paper, cited, values) for paper in papers}
        if any(likeness.values()):
            transcript = max(papers, key=likeness.__getitem__).transcript
            entries = (_as_submitted(each, values) for c, each in transcript.items() if c not in UNCOMPARED)
            found[key] = [entry for entry in entries if entry["value"] or entry["proposed"]]
    return found
