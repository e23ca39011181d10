"""What a methodology must supply to the engine."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from calc.ledger import Ledger
from calc.metering_policy import MeteringPolicy
from calc.questions.model import Questionnaire
from calc.reading.case import Case
from calc.topics import Topic


@dataclass(frozen=True, eq=False)
class Rulebook:
    """`clauses` cites this text for each topic that its rules use. `account` works out a case's terms."""

    id: str
    name: str
    title: str
    clauses: Mapping[Topic, str]
    account: Callable[[Case], Ledger]
    questionnaire: Questionnaire
    metering: MeteringPolicy = field(default_factory=MeteringPolicy)
    is_draft: bool = False
