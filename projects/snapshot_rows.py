"""Making a snapshot's row from a question and its answer."""

from typing import cast

from calc.questions.model import ROOT, Answer, Node, Origin, Question
from evidence.models import Evidence
from snapshots import fingerprints, words
from snapshots.schema import CitedDocument, FuelWorking, Row, StoredParameter, Value, Wording
from snapshots.values import row_key


def cited(document: Evidence, page: int | None = None) -> CitedDocument:
    return {
        "id": str(document.id),
        "name": document.name,
        "kind": str(document.kind),
        "sha256": document.blob_id,
        "media_type": document.blob.media_type,
        "page": page,
    }


def heading(node: Node) -> str:
    if node.parent is None or node.parent.kind == ROOT:
        return node.name
    return f"{heading(node.parent)} › {node.name}"


def shown(question: Question, value: Value) -> str:
    choice = question.choice(value)
    return words.shown({"kind": question.kind, "value": value}, choice.label if choice else "")


def make_row(node: Node, question: Question, answer: Answer, vintage: str, days: tuple[str, ...]) -> Row:
    choice = question.choice(answer.value)
    parameter = StoredParameter(
        key=row_key(vintage, node.id, question.field),
        vintage=vintage,
        item=node.id,
        heading=heading(node),
        field=question.field,
        kind=str(question.kind),
        value=answer.value,
        unit="" if answer.value in (None, Origin.IPCC) else question.unit,
        origin=str(answer.origin),
        note=answer.note,
        evidence=[cast(CitedDocument, dict(document)) for document in answer.evidence],
        doubtable=bool(choice and choice.doubtable),
        wording=Wording(
            label=question.label,
            symbol=question.symbol,
            clause=str(question.clause),
            expected_evidence=question.evidence,
            choice=choice.label if choice else "",
            objection=question.objection_to(answer.value),
        ),
        fingerprint="",
    )
    if answer.working:
        parameter["working"] = cast(FuelWorking, answer.working)
    if question.needs_evidence:
        parameter["needs_evidence"] = True
    parameter["fingerprint"] = fingerprints.of_parameter(parameter, days, question.about)
    return words.as_row(parameter)


def evidence_ids(rows: list[Row]) -> set[str]:
    return {document["id"] for row in rows for document in row["evidence"]}
