"""Naming the columns, from a header of one row or two."""

from collections import Counter

from importers.meters import vocabulary
from importers.rows import Row
from importers.text import excerpt


def names_and_labels(header: list[Row], width: int) -> tuple[Row, Row]:
    """Each column's unique name, and all that the header says of it."""
    if len(header) < 2:
        labels = header[0] if header else [""] * width
        return _unique(labels), labels
    upper, lower = header
    upper = _unmerged(upper, lower)
    both = [f"{above} {below}".strip() for above, below in zip(upper, lower, strict=True)]
    lower_is_main = any(map(vocabulary.WHEN.are_in, lower))
    main = lower if lower_is_main else upper
    counts = Counter(main)
    names = [name if name and counts[name] == 1 else full for name, full in zip(main, both, strict=True)]
    # What stands above the names may be no more than a title, so it counts only to tell columns apart.
    return _unique(names), names if lower_is_main else both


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
