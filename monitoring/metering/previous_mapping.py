"""Which answers about a meter's last file must be given again for this one. None is applied unasked."""

from collections.abc import Callable, Collection, Mapping
from decimal import Decimal
from typing import Any

ANSWERS = (
    *("header_row", "date_column", "time_column", "where", "sum", "unit", "kind", "multiplier"),
    *("zone", "stamps", "step_minutes", "date_order", "decimal"),
)
REGISTERS = ("register", "daily-register")

Proposal = Mapping[str, Any]


def _spans(proposal: Proposal) -> Any:
    return proposal["readings"] and proposal["readings"]["spans"]


def _options_asked(proposal: Proposal) -> set[str]:
    return {each["option"] for asked in proposal["questions"] for each in (asked, *asked["answers"])}


def _could_apply(name: str, answer: str, proposal: Proposal) -> bool:
    """An answer about a column holds only for a file that has the column."""
    names = [column["name"] for column in proposal["columns"]]
    if name == "where":
        return all(any(line.startswith(f"{each}=") for each in names) for line in answer.splitlines())
    return name not in ("date_column", "time_column") or answer in (*names, "none")


def to_confirm(
    propose: Callable[[Mapping[str, str]], Proposal], last: Mapping[str, str], answered: Collection[str]
) -> list[str]:
    """The options to ask about. `propose` reads the file with more answers than the person has given."""
    unanswered = {
        name: last[name]
        for name in ANSWERS
        if name in last and name not in answered and _could_apply(name, last[name], propose({}))
    }
    tried: dict[str, str] = {}
    # The reader may stop at a question, so last time's answer is tried to find the next.
    while new := _options_asked(propose(tried)) & unanswered.keys() - tried.keys():
        tried |= {name: unanswered[name] for name in new}

    def matters(name: str, answer: str) -> bool:
        if name == "multiplier":
            return Decimal(answer) != 1
        # Figures of another meter, or of another kind, can read well without these.
        if name == "where" or (name == "kind" and answer in REGISTERS):
            return True
        return _spans(propose({**tried, name: answer})) not in (None, _spans(propose(tried)))

    return [name for name, answer in unanswered.items() if name in tried or matters(name, answer)]
