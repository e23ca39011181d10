"""A parameter as snapshots store it and as pages, the API and reports show it."""

from typing import Any, NotRequired, TypedDict

from calc.questions.model import ROOT, Answer, Node, Origin, Question, QuestionKind
from common import formats
from common.canonical import fingerprint
from evidence.models import Evidence
from phrases import _

ORIGIN_NAMES: dict[str, str] = {
    Origin.MEASURED: _("Measured"),
    Origin.INVOICE: _("Invoice"),
    Origin.CEA: _("CEA database"),
    Origin.IPCC: _("IPCC default"),
    Origin.DEFAULT: _("Default"),
    Origin.ESTIMATE: _("Estimate"),
    Origin.PUBLISHED: _("Published figure"),
    Origin.NAMEPLATE: _("Nameplate"),
    Origin.STATED: _("Stated"),
    Origin.DELIVERIES: _("Average of the deliveries"),
}


class Row(TypedDict):
    key: str
    vintage: str  # empty for the monitoring plan
    item: str
    heading: str
    field: str
    label: str
    symbol: str
    clause: str
    kind: str
    value: Any
    shown: str
    unit: str
    origin: str
    origin_name: str
    note: str
    evidence: list[dict[str, Any]]
    expected_evidence: str
    doubtable: bool
    fingerprint: str
    # Its clause demands the expected evidence.
    needs_evidence: NotRequired[bool]
    # Why the answer falls short of its clause.
    objection: NotRequired[str]
    # The records that it is worked out from, or held against.
    working: NotRequired[Any]
    # How it stood at registration, where it now differs.
    registered: NotRequired[str]
    # The number of the submission since which it has not changed.
    since: NotRequired[int]


def row_key(vintage: str, item_id: str, field: str) -> str:
    return f"{vintage or 'plan'}.{item_id}.{field}"


def cited(document: Evidence, page: int | None = None) -> dict[str, Any]:
    return {
        "id": str(document.id),
        "name": document.name,
        "kind": document.get_kind_display(),
        "sha256": document.blob_id,
        "media_type": document.blob.media_type,
        "page": page,
    }


def heading(node: Node) -> str:
    if node.parent is None or node.parent.kind == ROOT:
        return node.name
    return f"{heading(node.parent)} › {node.name}"


def shown(question: Question, value: Any) -> str:
    if value is None:
        return _("None stated")
    if choice := question.choice(value):
        return choice.label
    match question.kind:
        case QuestionKind.NUMBER:
            return _("From IPCC's table") if value == Origin.IPCC else formats.number(value)
        case QuestionKind.DATE:
            return formats.day(value)
        case QuestionKind.METERED:
            return formats.number(value["total"], 3)
        case QuestionKind.GRID_DATA:
            return _("CEA edition {edition}, {financial_year}").format(
                edition=value["edition"], financial_year=value["financial_year"]
            )
    return str(value)


def make_row(node: Node, question: Question, answer: Answer, vintage: str, days: tuple[str, ...]) -> Row:
    choice = question.choice(answer.value)
    unit = "" if answer.value in (None, Origin.IPCC) else question.unit
    evidence = sorted((document["sha256"], document["page"] or 0) for document in answer.evidence)
    # The same figure for other days, of another meter, or with another justification, is another claim.
    claim = [answer.value, unit, answer.origin, answer.note, evidence, days, question.about, heading(node)]
    row = Row(
        key=row_key(vintage, node.id, question.field),
        vintage=vintage,
        item=node.id,
        heading=heading(node),
        field=question.field,
        label=question.label,
        symbol=question.symbol,
        clause=str(question.clause),
        kind=str(question.kind),
        value=answer.value,
        shown=shown(question, answer.value),
        unit=unit,
        origin=str(answer.origin),
        origin_name=ORIGIN_NAMES[answer.origin],
        note=answer.note,
        evidence=[dict(document) for document in answer.evidence],
        expected_evidence=question.evidence,
        doubtable=bool(choice and choice.doubtable),
        fingerprint=fingerprint([*claim, answer.working] if answer.working else claim),
    )
    if answer.working:
        row["working"] = answer.working
    if question.needs_evidence:
        row["needs_evidence"] = True
    if choice and choice.objection:
        row["objection"] = choice.objection
    return row


def with_unit(row: Row) -> str:
    return f"{row['shown']} {row['unit']}".strip()


def evidence_ids(rows: list[Row]) -> set[str]:
    return {document["id"] for row in rows for document in row["evidence"]}
