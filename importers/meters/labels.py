"""Naming the columns, from a header of up to three rows."""

from collections import Counter

from importers.meters import vocabulary
from importers.meters.quantities import ELECTRICITY, Quantity
from importers.meters.units import is_apparent, is_scale, unit_in
from importers.rows import Row
from importers.text import excerpt


def names_and_labels(header: list[Row], width: int, sought: Quantity = ELECTRICITY) -> tuple[Row, Row]:
    """Each column's unique name, and all that the header says of it."""
    if len(header) < 2:
        labels = header[0] if header else [""] * width
        return _unique(labels), labels
    upper, lower, *units = header
    upper = _unmerged(upper, lower)
    both = [f"{above} {below}".strip() for above, below in zip(upper, lower, strict=True)]
    lower_is_main = any(map(vocabulary.WHEN.are_in, lower))
    main = lower if lower_is_main else upper
    counts = Counter(main)
    names = [name if name and counts[name] == 1 else full for name, full in zip(main, both, strict=True)]
    # What stands above the names may be no more than a title, so it counts only for a unit, or to tell
    # columns apart.
    if lower_is_main:
        both = [
            full if _gives_unit(above, name, sought) else name
            for above, name, full in zip(upper, names, both, strict=True)
        ]
    if units:
        both = [f"{label} {unit}".strip() for label, unit in zip(both, units[0], strict=True)]
        counts = Counter(names)
        names = [name if counts[name] == 1 else label for name, label in zip(names, both, strict=True)]
    return _unique(names), both


def _gives_unit(above: str, name: str, sought: Quantity) -> bool:
    if not sought.is_electricity:
        return is_scale(above) or (sought.has_unit(above) and not sought.has_unit(name))
    own, unit = unit_in(name), unit_in(above)
    # Over "Units", kVA is a title's contract demand.
    is_telling = (
        (is_apparent(above) and (not own or "h" in above.casefold()))
        or (unit and not unit.is_power)
        or is_scale(above)
    )
    return bool(is_telling) and (not own or own.name == "units" or is_scale(above))


def _unmerged(upper: Row, lower: Row) -> Row:
    """A merged cell is saved with its text in only the first of its columns."""
    filled = upper[:1]
    for above, below in zip(upper[1:], lower[1:], strict=True):
        filled.append(above or (filled[-1] if below else ""))
    return filled


def _unique(names: Row) -> Row:
    names = [excerpt(name) for name in names]
    counts = Counter(name.casefold() for name in names)
    unique = []
    for number, name in enumerate(names, start=1):
        if not name:
            unique.append(f"Column {number}")
        elif counts[name.casefold()] > 1:
            unique.append(f"{name} (column {number})")
        else:
            unique.append(name)
    return unique
