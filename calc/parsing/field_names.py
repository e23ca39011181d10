"""Every field name of the case format, so that a misspelt one is refused and not silently ignored."""

from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from typing import TypeAlias

from calc.parsing.paths import item_path, member_path
from calc.parsing.refusals import UncitedFault, refuse_any
from calc.parsing.schema import Schema

# A field's shape describes its members, or those of its items if it is a list.
FieldTree: TypeAlias = Mapping[str, "FieldTree | None"]

_LONGEST_COMPARED = 40


def field_tree_of(schema: Schema) -> FieldTree:
    """The field names that a schema allows, through its references, alternatives and lists."""

    def names(part: Schema) -> FieldTree:
        found = {name: names(member) or None for name, member in part.get("properties", {}).items()}
        inner = [*part.get("anyOf", ()), *([part["items"]] if "items" in part else ())]
        if "$ref" in part:
            inner.append(schema["$defs"][part["$ref"].removeprefix("#/$defs/")])
        for alternative in inner:
            found |= names(alternative)
        return found

    return names(schema)


def refuse_unknown_fields(case: object, shape: FieldTree) -> None:
    refuse_any(unknown_members(case, shape, ""))


def nearest(name: str, known: Mapping[str, object]) -> str:
    return get_close_matches(name[:_LONGEST_COMPARED].lower(), list(known), n=1, cutoff=0)[0]


def unknown_members(group: object, shape: FieldTree, path: str) -> Iterator[UncitedFault]:
    if not isinstance(group, Mapping):
        return
    for name, value in group.items():
        place = member_path(path, str(name))
        if name not in shape:
            suggestion = nearest(str(name), shape)
            yield UncitedFault(place, f"There is no such field. Remove it, or did you mean “{suggestion}”?")
        elif (inner := shape[name]) and isinstance(value, list | tuple):
            for index, item in enumerate(value):
                yield from unknown_members(item, inner, item_path(place, index))
        elif inner:
            yield from unknown_members(value, inner, place)
