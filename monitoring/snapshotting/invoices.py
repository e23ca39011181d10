"""Each bill and fuel invoice of a period, in the figures that were typed from it.

A parameter holds them only added up or converted, and a verifier must hold each against its document.
"""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from calc.deliveries import written
from calc.questions.model import QuestionKind
from calc.units import printed
from monitoring.metering.metered import bill_number
from monitoring.metering.typed_units import billed_unit, unit_of_bills
from monitoring.models import BILLS, Delivery, Period
from monitoring.periods.answer_set import VintageAnswerSet
from snapshots.fingerprints import mark_invoices
from snapshots.schema import CitedDocument, InvoiceFigure, Row, SubmittedInvoice
from snapshots.values import row_key


def _document(row: Row, document_id: object, page: int | None) -> CitedDocument | None:
    cited = next((document for document in row["evidence"] if document["id"] == str(document_id)), None)
    return cited and {**cited, "page": page}


def _bills(
    answer_set: VintageAnswerSet, rows: Mapping[str, Row]
) -> Iterator[tuple[object, SubmittedInvoice]]:
    """One for each direction of a bill, with what tells the bills apart."""
    for node in answer_set.root.walk():
        for question in (
            question for question in answer_set.questions(node) if question.kind == QuestionKind.METERED
        ):
            row = rows.get(row_key(answer_set.vintage, node.id, question.field))
            for bill in (
                b for series in BILLS for b in answer_set.readings(node.id, question.direction, series)
            ):
                if row is None:
                    break
                unit, given = billed_unit(question), bill.particulars
                stated = unit_of_bills(question).shown(Decimal(bill.mwh))
                invoice = SubmittedInvoice(
                    id="",
                    fingerprint="",
                    number=bill_number(bill)["number"],
                    series=str(bill.series),
                    heading=row["heading"],
                    first_day=bill.first_day.isoformat(),
                    last_day=bill.last_day.isoformat(),
                    figures=[
                        InvoiceFigure(
                            code=str(bill.direction), value=stated, unit=printed(unit), key=row["key"]
                        )
                    ],
                    document=_document(row, given.get("document") or bill.batch.file_id, given.get("page")),
                )
                yield (node.id, bill.series, bill.first_day, bill.last_day, given.get("document")), invoice


def _stated(delivery: Delivery, key: str) -> list[InvoiceFigure]:
    stated = (
        ("quantity", delivery.quantity, delivery.unit),
        ("density", delivery.density, "kg/m3"),
        (delivery.basis, delivery.calorific_value, delivery.calorific_unit),
        ("ef", delivery.ef, "tCO₂/GJ"),
    )
    return [
        InvoiceFigure(code=code, value=value, unit=written(unit), key=key)
        for code, value, unit in stated
        if value
    ]


def _deliveries(
    answer_set: VintageAnswerSet, rows: Mapping[str, Row]
) -> Iterator[tuple[object, SubmittedInvoice]]:
    for item_id, deliveries in answer_set.deliveries.items():
        row = rows.get(row_key(answer_set.vintage, item_id, "quantity"))
        for delivery in deliveries:
            if row and delivery.day >= answer_set.span.start:
                invoice = SubmittedInvoice(
                    id="",
                    fingerprint="",
                    number=delivery.number,
                    series="",
                    heading=row["heading"],
                    first_day=delivery.day.isoformat(),
                    last_day=delivery.day.isoformat(),
                    figures=_stated(delivery, row["key"]),
                    document=_document(row, delivery.document_id or delivery.file_id, delivery.page),
                )
                yield delivery.id, invoice


def invoices_of(answer_sets: Sequence[VintageAnswerSet], rows: Mapping[str, Row]) -> list[SubmittedInvoice]:
    found: dict[object, SubmittedInvoice] = {}
    for answer_set in answer_sets:
        for identity, part in (*_bills(answer_set, rows), *_deliveries(answer_set, rows)):
            figures = found.setdefault(identity, part)["figures"]
            # A bill that spans two vintages is met in both.
            figures += [new for new in part["figures"] if all(new["code"] != old["code"] for old in figures)]
    mark_invoices(found.values())
    for invoice in found.values():
        invoice["id"] = invoice["fingerprint"][:20]
    return sorted(found.values(), key=lambda invoice: (invoice["heading"], invoice["first_day"]))


def keep_ids(invoices: Sequence[SubmittedInvoice], period: Period) -> None:
    """One that was submitted before keeps the id that it had then, and so its tick."""
    earlier = (invoice for sent in period.submissions.all() for invoice in sent.snapshot["invoices"])
    ids = {invoice["fingerprint"]: invoice["id"] for invoice in earlier}
    for invoice in invoices:
        invoice["id"] = ids.get(invoice["fingerprint"], invoice["id"])
