"""What a methodology must supply to the engine."""

from collections.abc import Callable, Iterable, Mapping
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
    caveat: str | None = None  # qualifies every result


def cite(
    short_name: str, clauses: Mapping[Topic, str], left_to_parent: Iterable[Topic] = ()
) -> dict[Topic, str]:
    """A citation for every topic. A text is never cited by clause for what it does not say."""
    return {
        **dict.fromkeys(Topic, short_name),
        **dict.fromkeys([Topic.OTHER_EMISSIONS, Topic.REDUCTIONS, *left_to_parent], "Parent methodology"),
        Topic.CREDITS: "Satyapan ruling on rounding and deficits",
        **{topic: f"{short_name} {clause}" for topic, clause in clauses.items()},
    }
