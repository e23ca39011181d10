"""Lists whose entries carry an id: sites, plants, sources and the like."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from calc.parsing.fields import Field
from calc.parsing.refusals import each, gather

T = TypeVar("T")

MAX_ID_LENGTH = 500


def entries(field: Field) -> list[Field]:
    """The entries of a list, each owning its own fields by name."""
    prefix = f"{field.owner}, " if field.owner else ""
    return [item.owned_by(prefix + (stated_id(item) or "")) for item in field.items()]


def stated_id(entry: Field) -> str | None:
    """The entry's id, if it has a usable one. Ids are the user's own text, and are never parsed."""
    name = entry["id"].value if entry.is_group else None
    return name if isinstance(name, str) and name.strip() and len(name) <= MAX_ID_LENGTH else None


def read_id(entry: Field) -> str:
    if name := stated_id(entry):
        return name
    raise entry["id"].refusal(f"Give this entry a name, as text of at most {MAX_ID_LENGTH} characters.")


def require_unique_ids(listed: Sequence[Field]) -> None:
    seen: set[str] = set()

    def admit(entry: Field) -> None:
        name = read_id(entry)
        if name in seen:
            raise entry["id"].refusal(f"The name “{name}” is used twice in this list. Give each its own.")
        seen.add(name)

    each(listed, admit)


def read_entries(field: Field, read: Callable[[Field], T]) -> list[T]:
    listed = entries(field)
    _, results = gather(lambda: require_unique_ids(listed), lambda: each(listed, read))
    return results
