"""What a methodology must supply to the engine."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from calc.ledger import Ledger
from calc.metering_policy import MeteringPolicy
from calc.parsing.case import Case
from calc.parsing.field_names import FieldTree, field_tree_of
from calc.parsing.schema import Schema, shared_schema
from calc.questions.model import Questionnaire
from calc.topics import Topic


class Citations(dict[Topic, str]):
    """One for every topic. A text is never cited by clause for what it does not say."""

    def __init__(self, text: str, clauses: Mapping[Topic, str], left_to_parent: Iterable[Topic] = ()) -> None:
        self.text = text  # its short name
        self.update(dict.fromkeys(Topic, text))
        self.update(
            dict.fromkeys([Topic.OTHER_EMISSIONS, Topic.REDUCTIONS, *left_to_parent], "Parent methodology")
        )
        self[Topic.CREDITS] = "Satyapan ruling on rounding and deficits"
        self.update({topic: f"{text} {clause}" for topic, clause in clauses.items()})

    def __missing__(self, topic: Topic) -> str:
        if topic.citation is None:
            raise KeyError(topic)
        return topic.citation


@dataclass(frozen=True)
class CaptiveOptions:
    """What an electricity tool's captive options mean, for the checks and for the cost of caution."""

    # Each option that rests on a default, and the one that uses the plants' own data in its place.
    defaults: Mapping[str, str] = field(default_factory=dict)
    default_is_published: bool = False  # so it lies between no two defaults, and gets no illustration
    all_fuel: str | None = None  # books all the plants' fuel, in place of their rated capacity
    higher_of_both: str | None = None  # takes the higher of the plants' factor and the grid's
    grid_floor: str | None = None  # takes the plants' factor, but no less than the grid's
    shared_plants_use_history: bool = False  # in scenario C, the baseline's factor is the history's


@dataclass(frozen=True, eq=False)
class Rulebook:
    """`clauses` cites this text for each topic that its rules use. `account` works out a case's terms."""

    id: str
    name: str
    title: str
    clauses: Citations
    account: Callable[[Case], Ledger]
    questionnaire: Questionnaire
    metering: MeteringPolicy = field(default_factory=MeteringPolicy)
    is_electricity_tool: bool = False  # so a published methodology may call it
    is_draft: bool = False
    caveat: str | None = None  # qualifies every result
    schema: Schema = field(default_factory=shared_schema)  # a field that is not in it is refused
    place: int = 100  # in lists of methodologies, the lowest first
    captive: CaptiveOptions = field(default_factory=CaptiveOptions)
    chooses_margin: bool = False  # takes the operating or the combined margin, by the change in consumption

    @cached_property
    def shape(self) -> FieldTree:
        return field_tree_of(self.schema)
