"""The vocabulary in which a rulebook states its questions."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import Any

from calc.metering_policy import MeteringPolicy
from calc.questions.fields import FIELDS, require_known
from calc.topics import Topic
from phrases import _


class Stage(StrEnum):
    PLAN = "plan"
    PERIOD = "period"


class QuestionKind(StrEnum):
    CHOICE = "choice"
    NUMBER = "number"
    YEAR = "year"
    DATE = "date"
    TEXT = "text"
    # The caller supplies these two: a meter's readings, and one year of a CEA edition.
    METERED = "metered"
    GRID_DATA = "grid_data"


class Origin(StrEnum):
    MEASURED = "measured"
    INVOICE = "invoice"
    CEA = "cea"
    IPCC = "ipcc"
    DEFAULT = "default"
    ESTIMATE = "estimate"
    PUBLISHED = "published"
    NAMEPLATE = "nameplate"
    STATED = "stated"
    DELIVERIES = "deliveries"  # the caller averages the fuel's invoices
    WORKED_OUT = "worked_out"  # a condition that is tested


@dataclass(frozen=True)
class Choice:
    value: str
    label: str
    help: str = ""
    origin: Origin | None = None
    refusal: str = ""  # why the rulebook cannot be used with this answer
    objection: str = ""  # why it falls short of the clause; it can be saved, and raises a blocking check
    doubtable: bool = False  # a claim that the verifier may set aside


AMOUNT = "amount"  # the field and the direction of such a quantity: an item has one at most
YES_NO = (Choice("yes", _("Yes")), Choice("no", _("No")))


@dataclass(frozen=True)
class Question:
    field: str
    label: str  # names the parameter in tables
    kind: QuestionKind
    stage: Stage
    clause: Topic | str  # each rulebook has its own clause for a topic
    prompt: str = ""  # asks for it on a form, where the label alone would not do
    help: str = ""
    symbol: str = ""
    unit: str = ""
    choices: tuple[Choice, ...] = ()
    default: str = ""  # the choice that a form starts with
    origins: tuple[Origin, ...] = (Origin.STATED,)
    evidence: str = ""  # the document that a verifier expects
    needs_evidence: bool = False  # the clause demands that document, so its absence is a blocking check
    justification: str = ""  # if set, the answer is incomplete without a note that says this
    optional: bool = False
    is_long: bool = False  # text of several lines
    opening: bool = False  # part of the opening position, which only the first period reads
    past: bool = False  # a date that cannot be still to come
    option: bool = False  # fixed for the crediting period once registered
    afresh: bool = False  # its answer is never offered from another item, or from an earlier period
    follows: str = ""  # the field whose answer for the days before is this one's, as a closing stock is
    design_page: str = ""  # the field that names its page of the design document, which is its evidence
    minimum: Decimal = Decimal(0)
    maximum: Decimal | None = None
    nonzero: bool = False
    whole: bool = False
    smallest: Decimal = Decimal(0)  # above 0 and below this, a fraction was typed for a percentage
    about: str = ""  # what else gives the answer its meaning; a verdict on it does not outlive that
    objection: str = ""  # as a choice's, for the answer now given to a question of another kind
    is_worked_out: bool = False  # nobody answers it: its one choice is the outcome, once that is known
    is_calibration: bool = False  # its evidence may be a calibration certificate
    # Of a metered quantity: "export" or "import" of electricity, or else `AMOUNT`; whether its meter is
    # shared; the estimates allowed.
    direction: str = ""
    is_intensive: bool = False  # a level, such as a methane fraction: its readings are never added up
    is_high_side: bool = False  # more of it lowers the reductions
    pooled: bool = False
    estimates: tuple[Choice, ...] = ()

    @property
    def is_amount(self) -> bool:
        """A metered quantity other than the electricity that a tool counts."""
        return self.direction == AMOUNT

    def choice(self, value: object) -> Choice | None:
        return next((choice for choice in self.choices if choice.value == value), None)

    def objection_to(self, value: object) -> str:
        return choice.objection if (choice := self.choice(value)) else self.objection


@dataclass(frozen=True)
class Answer:
    value: Any
    origin: str = Origin.STATED
    note: str = ""
    evidence: tuple[Mapping[str, Any], ...] = ()
    unit: str = ""
    working: Mapping[str, Any] | None = None  # the records that it is worked out from, or held against

    def suits(self, question: Question) -> bool:
        """False once the question has changed under it: 5 tonnes is no answer in litres."""
        if self.value is None or question.is_worked_out:
            return True
        if question.kind == QuestionKind.NUMBER:
            return self.unit == question.unit and self.origin in question.origins
        return question.kind != QuestionKind.CHOICE or question.choice(self.value) is not None


@dataclass(frozen=True)
class StartRules:
    """What a project's start date is held against."""

    earliest: date
    validation_years: int
    validated_on: date | None = None
    crediting_start: date | None = None


@dataclass(frozen=True)
class Setting:
    """What questions may depend on besides answers. A plan has no days, and so no readings."""

    policy: MeteringPolicy = field(default_factory=MeteringPolicy)
    # By item id and direction: whether days lack a reading, and whether any reading is an estimate.
    has_gap: frozenset[tuple[str, str]] = frozenset()
    has_estimate: frozenset[tuple[str, str]] = frozenset()
    has_deliveries: frozenset[str] = frozenset()  # the ids of fuels
    start_rules: StartRules | None = None


@dataclass(eq=False)
class Node:
    """One item of a project (a site, a plant, a fuel) with the answers given for it."""

    id: str
    kind: str
    name: str
    answers: dict[str, Answer] = field(default_factory=dict)
    parent: "Node | None" = field(default=None, repr=False)
    children: list["Node"] = field(default_factory=list)
    setting: Setting = field(default_factory=Setting)

    def __getitem__(self, name: str) -> Any:
        """None if it is unanswered, or is not asked of this item."""
        if answer := self.answers.get(name):
            return answer.value
        require_known(name, self.kind)
        return None

    def parts(self, kind: str) -> list["Node"]:
        return [child for child in self.children if child.kind == kind]

    def within(self, kind: str) -> "Node":
        if self.kind == kind:
            return self
        if self.parent is None:
            raise LookupError(f"{self.name} lies in no {kind}")
        return self.parent.within(kind)

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children:
            yield from child.walk()


@dataclass(frozen=True)
class Part:
    """A kind of item that another may hold."""

    kind: str
    required: bool = True
    single: bool = False


@dataclass(frozen=True)
class ItemKind:
    id: str
    name: str
    help: str
    example: str
    questions: Callable[[Node], Iterable[Question]]
    parts: Callable[[Node], Iterable[Part]] = lambda node: ()
    added_later: bool = False  # may join a registered project without changing its boundary
    is_record: bool = False  # a fact of operation, such as a meter: no part of what is registered
    is_equipment: bool = False  # the monitoring report lists it among what was installed
    in_numbers: bool = False  # comes by the dozen, and always asks the same, so a table can add many
    name_label: str = _("Name")
    usual_name: str = ""  # offered on the form, for a kind that a project has one of
    is_preset: bool = False  # every project that can have one starts with it
    name_fault: Callable[[str], str] = lambda name: ""


@dataclass(frozen=True)
class Circumstances:
    """What a case needs beyond the entity's answers."""

    start: str
    end: str
    brought_forward: Mapping[str, Any]
    doubts: frozenset[tuple[str, str]] = frozenset()  # (item id, the claim doubted)
    cea_captive: Mapping[str, str] | None = None  # CEA's `low` and `high` captive factors


ROOT = "project"


@dataclass(frozen=True)
class Questionnaire:
    kinds: tuple[ItemKind, ...]
    draft_case: Callable[[Node, Circumstances], dict[str, Any]]
    uses_cea_captive: Callable[[Node], bool] = lambda project: False
    own_fields: tuple[str, ...] = ()  # those that it alone asks of a shared kind of item
    # What is wrong with the plan as a whole, at an item's id and a field.
    faults: Callable[[Node], Iterable[tuple[tuple[str, str], str]]] = lambda project: ()

    def __post_init__(self) -> None:
        FIELDS.update(self.own_fields)

    def kind(self, name: str) -> ItemKind:
        return next(kind for kind in self.kinds if kind.id == name)

    def questions(self, node: Node, stage: Stage | None = None) -> list[Question]:
        return [q for q in self.kind(node.kind).questions(node) if stage in (None, q.stage)]

    def parts(self, node: Node) -> list[Part]:
        return list(self.kind(node.kind).parts(node))

    def settle(self, root: Node) -> Node:
        """Drop the answers and items that earlier answers no longer call for, and work out what is tested."""
        while any([self._prune(node) for node in root.walk()]):  # noqa: C419 - every node, each pass
            pass
        return root

    def _prune(self, node: Node) -> bool:
        asked = {question.field: question for question in self.questions(node)}
        answers = {
            name: answer
            for name, answer in node.answers.items()
            if name in asked and answer.suits(asked[name])
        }
        order = [part.kind for part in self.parts(node)]
        children = [child for kind in order for child in node.parts(kind)]
        changed = len(answers) != len(node.answers) or len(children) != len(node.children)
        for name, question in asked.items():
            if question.is_worked_out:
                outcome = question.choices[0].value if question.choices else None
                answers[name] = replace(
                    answers.get(name, Answer(None)), value=outcome, origin=Origin.WORKED_OUT
                )
        node.answers, node.children = answers, children
        return changed
