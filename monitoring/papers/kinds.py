"""What each kind of paper becomes once it is confirmed: a bill, a delivery or a certificate."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

from accounts.models import Membership
from calc.questions.meters import CALIBRATION, METER
from calc.questions.model import Node, Question, QuestionKind
from common import formats
from evidence.models import Evidence
from monitoring.fuel import deliveries
from monitoring.metering import bills, readings
from monitoring.metering.typed_units import billed_unit, unit_of_bills
from monitoring.models import Delivery, Paper, Period
from monitoring.periods.answer_set import VintageAnswerSet
from monitoring.records import typos
from phrases import _
from projects.models import Item
from projects.plan import editing
from projects.plan.answers import AnswerInput
from snapshots.words import direction_name

# The reader's `Found`, as JSON.
Found = Mapping[str, Any]
# A paper's figures by column, as a form cleans them.
Entry = Mapping[str, Any]


class PaperKind(ABC):
    name: str  # as the reader knows it
    fields: Mapping[str, str]  # by column, the reader's field

    def __init__(self, period: Period, item: Item, node: Node) -> None:
        self.period, self.item, self.node = period, item, node

    def document_kind(self, series: str) -> str:
        return Evidence.Kind.INVOICE

    def values(self, column: str, found: Found) -> dict[str, str]:
        """What it fills in: its column, and any that holds its unit."""
        return {column: found["value"]}

    def filled(self, read: Mapping[str, Found]) -> dict[str, tuple[str, Found]]:
        """By column, the value that the reader's fields give it, and where that was read."""
        return {
            filled: (value, read[field])
            for column, field in self.fields.items()
            if field in read
            for filled, value in self.values(column, read[field]).items()
            if value
        }

    def unit(self, column: str) -> str:
        """Of a column that always has the same."""
        return ""

    def warnings(self, paper: Paper) -> list[str]:
        return list(paper.warnings)

    def slips(self, paper: Paper, entry: Entry) -> Iterable[str]:
        return ()

    @abstractmethod
    def save(self, actor: Membership, paper: Paper, entry: Entry, page: int | None) -> None: ...


class Bills(PaperKind):
    name = "bill"

    def __init__(self, period: Period, item: Item, node: Node, questions: Sequence[Question]) -> None:
        super().__init__(period, item, node)
        self.questions = {question.direction: question for question in questions}
        self.billed = unit_of_bills(questions[0])
        energies = {q.direction: f"{q.direction}_mwh" for q in questions if not q.is_amount}
        self.fields = {"number": "number", "first_day": "first_day", "last_day": "last_day", **energies}

    def document_kind(self, series: str) -> str:
        return bills.DOCUMENT_KINDS[series]

    def values(self, column: str, found: Found) -> dict[str, str]:
        is_energy = column in self.questions
        return {column: self.billed.shown(Decimal(found["value"])) if is_energy else found["value"]}

    def unit(self, column: str) -> str:
        return billed_unit(self.questions[column]) if column in self.questions else ""

    def warnings(self, paper: Paper) -> list[str]:
        unused = {
            "export_mwh": _("It states {kwh} kWh of export, which this meter does not record."),
            "import_mwh": _("It states {kwh} kWh of import, which this meter does not record."),
        }
        return [
            *paper.warnings,
            *(
                words.format(kwh=formats.number(Decimal(found["value"]).scaleb(3)))
                for field, words in unused.items()
                if field not in self.fields.values() and (found := paper.offered.get(field))
            ),
        ]

    def _bill(self, paper: Paper, entry: Entry, page: int | None = None) -> bills.Bill:
        stated = {way: self.billed.stored(entry[way]) for way in self.questions if entry[way] is not None}
        days = entry["first_day"], entry["last_day"]
        return bills.Bill(paper.series, *days, stated, entry["number"], str(paper.document_id), page)

    def slips(self, paper: Paper, entry: Entry) -> Iterable[str]:
        bill = self._bill(paper, entry)
        yield from typos.in_bill(self.period, self.item, bill)
        # The reader leaves blank what it is unsure of, and the bill may well state it.
        for direction in (way for way in self.questions if bill.mwh and way not in bill.mwh):
            yield _("{direction} is blank for {days}. Check that {document} does not state it.").format(
                direction=direction_name(direction),
                days=formats.days(bill.first_day, bill.last_day),
                document=paper.document,
            )

    def save(self, actor: Membership, paper: Paper, entry: Entry, page: int | None) -> None:
        bill, seen = self._bill(paper, entry, page), readings.revision(self.item)
        bills.save_bill(actor, self.item.project_id, self.item.id, bill, seen=seen)


class Deliveries(PaperKind):
    name = "fuel"
    fields = {
        **{name: name for name in ("number", "supplier", "quantity", "density", "calorific_value")},
        "day": "date",
        "basis": "calorific_basis",
    }
    UNIT_COLUMNS = {"quantity": "unit", "calorific_value": "calorific_unit"}

    def values(self, column: str, found: Found) -> dict[str, str]:
        unit = {self.UNIT_COLUMNS[column]: found["unit"]} if column in self.UNIT_COLUMNS else {}
        return {column: found["value"], **unit}

    def unit(self, column: str) -> str:
        return {"density": "kg/m³", "ef": "tCO₂/GJ"}.get(column, "")

    def _delivery(self, paper: Paper, entry: Entry, page: int | None = None) -> Delivery:
        return deliveries.new_delivery(**entry, document_id=paper.document_id, page=page)

    def slips(self, paper: Paper, entry: Entry) -> Iterable[str]:
        return typos.in_delivery(self.period, self.item, self._delivery(paper, entry))

    def save(self, actor: Membership, paper: Paper, entry: Entry, page: int | None) -> None:
        delivery, seen = self._delivery(paper, entry, page), deliveries.revision(self.item)
        deliveries.save_delivery(actor, self.item.project_id, self.item.id, delivery, seen=seen)


class Certificates(PaperKind):
    name = "certificate"
    fields = {
        **{name: name for name in ("date", "error", "laboratory")},
        "name": "number",
        "serial": "serial_number",
        "class": "accuracy_class",
    }

    def __init__(self, period: Period, item: Item, node: Node) -> None:
        super().__init__(period, item, node)
        self.plan = editing.answer_set_of(period.project, node.id, period.plan_version)
        blank = Node("", CALIBRATION.id, "", parent=self.plan.node(node.id))
        self.questions = {question.field: question for question in self.plan.questions(blank)}

    def document_kind(self, series: str) -> str:
        return Evidence.Kind.CALIBRATION

    def unit(self, column: str) -> str:
        question = self.questions.get(column)
        return question.unit if question and question.kind == QuestionKind.NUMBER else ""

    def save(self, actor: Membership, paper: Paper, entry: Entry, page: int | None) -> None:
        entries = {field: AnswerInput(entry[field]) for field in self.questions}
        entries["date"] = AnswerInput(entry["date"], attach=((str(paper.document_id), page),))
        editing.add_item(
            actor,
            self.item.project_id,
            parent_id=self.node.id,
            kind=CALIBRATION.id,
            name=entry["name"],
            entries=entries,
            version=self.plan.version,
        )


def kind_of(answer_set: VintageAnswerSet, node: Node) -> PaperKind:
    """Of the papers that a meter, a fuel or a metering point has."""
    about = answer_set.period, answer_set.items[node.id], node
    if node.kind == METER.id:
        return Certificates(*about)
    metered = [question for question in answer_set.questions(node) if question.kind == QuestionKind.METERED]
    return Bills(*about, metered) if metered else Deliveries(*about)
