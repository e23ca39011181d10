"""What differs between two methodology files."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from accounts.models import Sector
from calc.rulebooks import RULEBOOKS
from methodologies.drafting import particulars_of
from methodologies.sections import FIELDS, GIVEN, GRID_FACTORS, HELD_AGAINST, ROLES, SECTIONS, SIDES, Section
from phrases import _, joined

_WORDS: dict[str, Mapping[str, Any]] = {
    "given": GIVEN,
    "side": SIDES,
    "held_against": HELD_AGAINST,
    "grid_factors": GRID_FACTORS,
    "sector": dict(Sector.choices),
    "rulebook": {book.id: book.name for book in RULEBOOKS.values()},
    **dict.fromkeys(("role", "consumption", "combustion"), ROLES),
}


@dataclass(frozen=True)
class Change:
    field: str
    before: str
    after: str
    is_formula: bool = False


@dataclass(frozen=True)
class Difference:
    subject: str
    kind: str  # added, removed or changed
    changes: list[Change]


def differences(before: Mapping[str, Any], after: Mapping[str, Any]) -> list[Difference]:
    found = [Difference(_("Particulars"), "changed", _changes(_flat(before), _flat(after)))]
    for name, section in SECTIONS.items():
        found += _of_section(section, before.get(name, []), after.get(name, []))
    return [difference for difference in found if difference.changes]


def _flat(document: Mapping[str, Any]) -> dict[str, Any]:
    return {**particulars_of(document), **document.get("tools", {})}


def _by_name(section: Section, entries: list[dict[str, Any]]) -> dict[tuple[str, int], dict[str, Any]]:
    """A draft may use one name twice."""
    uses: Counter[str] = Counter()
    named = {}
    for entry in entries:
        uses[name := entry.get(section.named_by, "")] += 1
        named[name, uses[name]] = entry
    return named


def _of_section(
    section: Section, before: list[dict[str, Any]], after: list[dict[str, Any]]
) -> Iterator[Difference]:
    old, new = _by_name(section, before), _by_name(section, after)
    for name, entry in (new | old).items():
        kind = "added" if name not in old else "removed" if name not in new else "changed"
        yield Difference(section.name_of(entry), kind, _changes(old.get(name, {}), new.get(name, {})))
    was, now = ([name[0] for name in one if name in other] for one, other in ((old, new), (new, old)))
    if was != now:
        yield Difference(section.title, "changed", [Change(_("Order"), ", ".join(was), ", ".join(now))])


def _changes(before: Mapping[str, Any], after: Mapping[str, Any]) -> list[Change]:
    return [
        Change(
            label,
            _in_words(before.get(name), _WORDS.get(name, {})),
            _in_words(after.get(name), _WORDS.get(name, {})),
            is_formula=name in ("formula", "test", "when"),
        )
        for name, label in FIELDS.items()
        if (before.get(name) or None) != (after.get(name) or None)
    ]


def _in_words(value: Any, words: Mapping[str, Any]) -> str:
    if isinstance(value, dict):
        return joined(", ", (f"{name} = " + _in_words(value[name], words) for name in sorted(value)))
    if isinstance(value, list):
        return joined("; ", (_in_words(member, words) for member in value))
    if value is None or isinstance(value, bool):
        return _("Yes") if value else ""
    said: str = words.get(value, str(value))
    return said
