"""What Satyapan read in each cited file that was ever dropped, beside what is submitted from it.

A record finds its paper by the file's bytes, so neither removing a paper nor uploading it again hides one.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import cast

from calc.deliveries import written
from calc.questions.meters import CALIBRATION
from monitoring.models import Paper
from monitoring.papers.figures import Confirmed
from monitoring.papers.kinds import Found, PaperKind, kind_of
from monitoring.periods.answer_set import VintageAnswerSet
from snapshots.schema import CitedDocument, Snapshot, SubmittedInvoice, Transcribed
from snapshots.values import rows_by_key
from snapshots.words import COLUMN_NAMES

Values = Mapping[str, str]
UNCOMPARED = ("supplier",)  # the list of invoices does not state it
IDENTIFYING = ("number", "first_day", "last_day", "day", "name", "date")


@dataclass(frozen=True)
class _Record:
    key: str
    item: str  # on which its papers are dropped
    cited: Sequence[CitedDocument]
    values: Values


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


def _records(snapshot: Snapshot) -> Iterator[_Record]:
    by_key = rows_by_key(snapshot)
    for invoice in snapshot["invoices"]:
        if document := invoice["document"]:
            point = by_key[invoice["figures"][0]["key"]]["item"]
            yield _Record(invoice["id"], point, [document], _of_invoice(invoice))
    for item in (item for item in snapshot["items"] if item["kind"] == CALIBRATION.id):
        rows = [row for row in by_key.values() if row["item"] == item["id"]]
        values = {"name": item["name"], **{row["field"]: cast(str, row["value"] or "") for row in rows}}
        yield _Record(item["id"], str(item["parent"]), [c for row in rows for c in row["evidence"]], values)


def _likeness(record: _Record, paper: Paper, stated: Values, papers: Sequence[Paper]) -> int:
    """One file may hold many papers. Each is known by its number, its days and its pages."""
    pages = [cited["page"] for cited in record.cited if cited["sha256"] == paper.document.blob_id]
    if not pages:
        return 0
    is_whole_file = all(p.first_page == 1 for p in papers if p.document.blob_id == paper.document.blob_id)
    is_there = is_whole_file or any(paper.first_page <= (page or 0) <= paper.last_page for page in pages)
    return is_there + sum(bool(stated.get(c)) and stated[c] == record.values.get(c) for c in IDENTIFYING)


def _paired(
    records: Sequence[_Record], papers: Sequence[Paper], values_of: Callable[[Paper], Values]
) -> dict[str, Paper]:
    """By record. The most alike are paired first, and no paper serves two."""
    stated = {paper: values_of(paper) for paper in papers}
    pairs = [(_likeness(r, paper, stated[paper], papers), r.key, paper) for r in records for paper in papers]
    paired: dict[str, Paper] = {}
    for likeness, key, paper in sorted(pairs, key=lambda pair: -pair[0]):
        if likeness and key not in paired and paper not in paired.values():
            paired[key] = paper
    return paired


def _as_listed(column: str, value: str) -> str:
    return written(value) if column in ("unit", "calorific_unit") else value


def _transcript(
    kind: PaperKind, values: Values, read: Mapping[str, tuple[str, Found]], confirmed: Mapping[str, Confirmed]
) -> Iterator[Transcribed]:
    for column in (c for c in COLUMN_NAMES if c not in UNCOMPARED and (values.get(c) or c in read)):
        value, (proposed, found) = values.get(column, ""), read.get(column, ("", None))
        proposed, proposed_place = _as_listed(column, proposed), found["place"] if found else None
        # The record may have been changed on its own page since it was confirmed.
        then = confirmed[column] if column in confirmed and confirmed[column]["value"] == value else None
        yield Transcribed(
            column=column,
            unit=kind.unit(column),
            value=value,
            proposed=proposed,
            working=found["working"] if found else "",
            is_pointed=bool(then and then["is_pointed"]),
            place=proposed_place if value == proposed else then["place"] if then else None,
            proposed_place=proposed_place,
        )


def _of_item(
    kind: PaperKind, records: Sequence[_Record], papers: Sequence[Paper]
) -> Iterator[tuple[str, list[Transcribed]]]:
    # A file that was dropped twice was read twice.
    once = {(paper.document.blob_id, paper.first_page): paper for paper in papers if paper.proposed}
    read = {paper: kind.filled(paper.proposed or {}) for paper in once.values()}
    reading = _paired(records, list(read), lambda paper: {c: held[0] for c, held in read[paper].items()})
    latest_first = [paper for paper in reversed(papers) if paper.confirmed]
    confirming = _paired(
        records, latest_first, lambda p: {c: held["value"] for c, held in p.confirmed.items()}
    )
    for record in (record for record in records if record.key in reading or record.key in confirming):
        own = read[reading[record.key]] if record.key in reading else {}
        confirmed = confirming[record.key].confirmed if record.key in confirming else {}
        yield record.key, list(_transcript(kind, record.values, own, confirmed))


def transcripts_of(snapshot: Snapshot, answer_set: VintageAnswerSet) -> dict[str, list[Transcribed]]:
    """`answer_set` is that of any of the period's vintages."""
    papers = list(Paper.objects.filter(item__project=answer_set.project).select_related("document"))
    dropped = {paper.document.blob_id for paper in papers}
    by_item: dict[str, list[_Record]] = {}
    for record in _records(snapshot) if papers else ():
        if any(cited["sha256"] in dropped for cited in record.cited):
            by_item.setdefault(record.item, []).append(record)
    found: dict[str, list[Transcribed]] = {}
    for item_id, records in by_item.items():
        kind = kind_of(answer_set, answer_set.node(item_id))
        files = {cited["sha256"] for record in records for cited in record.cited}
        own = [paper for paper in papers if paper.kind == kind.name and paper.document.blob_id in files]
        found.update(_of_item(kind, records, own))
    return found
