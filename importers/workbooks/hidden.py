"""Which rows and columns an xlsx or xlsm sheet hides. calamine does not say."""

import zipfile
from dataclasses import dataclass, field
from pathlib import Path

from importers.workbooks import parts


@dataclass(frozen=True)
class Hidden:
    """Counted from 0."""

    rows: set[int] = field(default_factory=set)
    columns: set[int] = field(default_factory=set)


def hidden_in(path: Path, sheet: str) -> Hidden:
    """Raises KeyError, ValueError or ExpatError if the workbook is not as the standard has it."""
    hidden, row = Hidden(), 0
    with zipfile.ZipFile(path) as archive:
        for each in parts.elements(archive, parts.sheet_part(archive, sheet), "row", "col"):
            if each.tag == "row":
                row = int(each.get("r", row + 1))
            if each.get("hidden") not in ("1", "true"):
                continue
            if each.tag == "row":
                hidden.rows.add(row - 1)
            else:
                first, last = int(each.attrib["min"]), int(each.attrib["max"])
                hidden.columns.update(range(max(first - 1, 0), min(last, parts.MOST_COLUMNS)))
    return hidden
