"""Which rows and columns an xlsx or xlsm sheet hides. calamine does not say."""

import posixpath
import zipfile
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from xml.parsers import expat

_MOST_COLUMNS = 16_384


@dataclass(frozen=True)
class Hidden:
    """Counted from 0."""

    rows: set[int] = field(default_factory=set)
    columns: set[int] = field(default_factory=set)


def hidden_in(path: Path, sheet: str) -> Hidden:
    """Raises KeyError, ValueError or ExpatError if the workbook is not as the standard has it."""
    hidden, row = Hidden(), 0

    def note(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row
        if tag == "row":
            row = int(attributes.get("r", row + 1))
        if attributes.get("hidden") in ("1", "true"):
            if tag == "row":
                hidden.rows.add(row - 1)
            elif tag == "col":
                first, last = int(attributes["min"]), int(attributes["max"])
                hidden.columns.update(range(max(first - 1, 0), min(last, _MOST_COLUMNS)))

    with zipfile.ZipFile(path) as archive:
        link = _pairs(archive, "xl/workbook.xml", "name", "id")[sheet]
        target = _pairs(archive, "xl/_rels/workbook.xml.rels", "Id", "Target")[link]
        _walk(archive, posixpath.normpath(posixpath.join("/xl", target)).lstrip("/"), note)
    return hidden


def _pairs(archive: zipfile.ZipFile, part: str, key: str, value: str) -> dict[str, str]:
    pairs = {}

    def note(tag: str, attributes: dict[str, str]) -> None:
        plain = {name.rpartition(":")[2]: text for name, text in attributes.items()}
        if key in plain and value in plain:
            pairs[plain[key]] = plain[value]

    _walk(archive, part, note)
    return pairs


def _walk(archive: zipfile.ZipFile, part: str, note: Callable[[str, dict[str, str]], None]) -> None:
    def refuse_entities(*declaration: object) -> None:
        raise ValueError("No workbook declares a document type")

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler = refuse_entities
    parser.StartElementHandler = lambda tag, attributes: note(tag.rpartition(":")[2], attributes)
    with archive.open(part) as content:
        parser.ParseFile(content)
