"""The XML parts of an xlsx or ods workbook, read as a stream."""

import posixpath
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

MOST_COLUMNS = 16_384

_BLOCK = 64 * 1024


def sheet_part(archive: zipfile.ZipFile, sheet: str) -> str:
    """Raises KeyError if the workbook is not as the standard has it."""
    links = {each.get("name"): each.get("id") for each in elements(archive, "xl/workbook.xml", "sheet")}
    relations = elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
    target = {each.get("Id"): each.get("Target", "") for each in relations}[links[sheet]]
    return posixpath.normpath(posixpath.join("/xl", target.removeprefix("xl/"))).lstrip("/")


def holds(archive: zipfile.ZipFile, part: str, *signs: bytes) -> bool:
    """Far quicker than parsing the part."""
    text = b""
    for block in _blocks(archive, part):
        text = text[-32:] + block
        if any(sign in text for sign in signs):
            return True
    return False


def elements(archive: zipfile.ZipFile, part: str, *tags: str) -> Iterator[Element]:
    """Each element with one of these tags, as it closes. Names lose their prefixes. No part has none."""
    builder, parser = TreeBuilder(), expat.ParserCreate()
    closed: list[Element] = []
    parents: list[Element] = []

    def start(tag: str, attributes: dict[str, str]) -> None:
        plain = {name.rpartition(":")[2]: text for name, text in attributes.items()}
        parents.append(builder.start(tag.rpartition(":")[2], plain))

    def end(tag: str) -> None:
        element = parents.pop()
        builder.end(element.tag)
        if element.tag in tags and parents:
            del parents[-1][-1]
            closed.append(element)

    def refuse_entities(*declaration: object) -> None:
        raise ValueError("No workbook declares a document type")

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = builder.data, refuse_entities
    for block in _blocks(archive, part):
        parser.Parse(block)
        yield from closed
        closed.clear()


def _blocks(archive: zipfile.ZipFile, part: str) -> Iterator[bytes]:
    names = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
    if name := names.get(part.lower()):
        with archive.open(name) as content:
            while block := content.read(_BLOCK):
                yield block
