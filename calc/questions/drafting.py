"""Turns answers into a case, remembering which answer stands at each path."""

from collections.abc import Callable, Container, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from calc.questions.model import Node

Place = tuple[str, str]  # an item's id, and a field or "" for the item itself


@dataclass(frozen=True)
class Placed:
    place: Place
    value: Any


def answer(node: Node, field: str, convert: Callable[[Any], Any] = lambda value: value) -> Placed:
    value = node[field]
    return Placed((node.id, field), None if value is None else convert(value))


def item(node: Node, **fields: Any) -> Placed:
    return Placed((node.id, ""), fields)


def shifted(number: str, places: int) -> str:
    """Move the decimal point left, exactly."""
    sign, digits, exponent = Decimal(number).as_tuple()
    return format(Decimal((sign, digits, int(exponent) - places)), "f")


def share(per_cent: str) -> str:
    return shifted(per_cent, 2)


def finish(draft: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Place]]:
    """Give the plain case, less what is unanswered, and the place behind each of its paths."""
    places: dict[str, Place] = {}

    def plain(value: Any, path: str) -> Any:
        if isinstance(value, Placed):
            places[path] = value.place
            return plain(value.value, path)
        if isinstance(value, Mapping):
            fields = {name: plain(v, f"{path}.{name}" if path else name) for name, v in value.items()}
            return {name: v for name, v in fields.items() if v is not None}
        if isinstance(value, list):
            return [plain(v, f"{path}[{index}]") for index, v in enumerate(value)]
        return value

    return plain(draft, ""), places


def enclosing(path: str, known: Container[str]) -> str:
    """The longest known path that this one lies in: an answer's, or failing that its item's."""
    while path and path not in known:
        path = path[: max(path.rfind("."), path.rfind("["), 0)]
    return path


def is_yes(value: str) -> bool:
    return value == "yes"


def note(node: Node, field: str) -> str | None:
    return node.answers[field].note or None if field in node.answers else None


def references(node: Node, field: str) -> Placed:
    cited = node.answers[field].evidence if field in node.answers else ()
    return Placed((node.id, field), [f"{doc['name']} (SHA-256 {doc['sha256']})" for doc in cited] or None)
