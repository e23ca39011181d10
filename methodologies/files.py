"""A methodology file, in and out."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import fields, is_dataclass
from typing import Any

from django.core.files import File
from django.http import HttpResponse
from django.utils.text import slugify

from calc.faults import CaseRefused, Fault
from calc.formulas.syntax import LONGEST_FORMULA
from calc.methodology.definition import Definition, Parameter
from calc.methodology.published import FORMAT, MAX_BYTES, load_document, read_definition
from common.errors import Refused
from common.spreadsheets import attachment
from methodologies.models import Methodology
from phrases import _

MOST_FAULTS = 20
# Of all its formulas together, since a fault in the last is found only once the others are read.
MOST_CHARACTERS = 150_000
_FORMULAS = {"parameters": ("when",), "equations": ("formula",), "conditions": ("test", "when")}
MEDIA_TYPE = "application/octet-stream"  # so that a generated client saves it, and does not parse it
_FIRST = ["code", "version", "title", "sector", "summary", "basis", "tools", "grid_factors", "units"]
_FIRST += ["symbol", "id", "name", "label"]


class FileRefused(Refused):
    def __init__(self, faults: tuple[Fault, ...]) -> None:
        reasons = [f"{fault.path}: " + fault.message if fault.path else fault.message for fault in faults]
        if (more := len(reasons) - MOST_FAULTS) > 0:
            reasons[MOST_FAULTS:] = [_("More faults follow these: {more}.").format(more=f"{more:,}")]
        super().__init__(*reasons, field="file")


def _formulas(document: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """Each with its path, in a document of any shape."""
    for section, names in _FORMULAS.items():
        entries = document.get(section)
        for index, entry in enumerate(entries if isinstance(entries, list) else ()):
            for name in names:
                if isinstance(entry, Mapping) and isinstance(entry.get(name), str):
                    yield f"{section}[{index}].{name}", entry[name]


def definition_in(document: Mapping[str, Any]) -> Definition:
    """Of a file or a draft. Raises `CaseRefused`."""
    characters = 0
    for path, formula in _formulas(document):
        characters += min(len(formula), LONGEST_FORMULA)  # a longer one has a fault of its own
        if characters > MOST_CHARACTERS:
            message = _("With this one, the formulas have over {most} characters in all. Shorten them.")
            raise CaseRefused([Fault(path, message.format(most=f"{MOST_CHARACTERS:,}"))])
    return read_definition(document)


def read_file(upload: "File[Any]") -> dict[str, Any]:
    try:
        return document_of(definition_in(load_document(upload.read(MAX_BYTES + 1))))
    except CaseRefused as refusal:
        raise FileRefused(refusal.faults) from None


def document_of(definition: Definition) -> dict[str, Any]:
    """One spelling for each definition, so that it has the same hash on every instance."""
    return {"format": FORMAT, **_plain(definition)}


def _plain(value: Any) -> Any:
    if is_dataclass(value):
        names = [each.name for each in fields(value)]
        names.sort(key=lambda name: _FIRST.index(name) if name in _FIRST else len(_FIRST))
        members = {name: _plain(getattr(value, name)) for name in names}
        if isinstance(value, Parameter) and value.value is not None:
            del members["given"]
        return filled(members)
    if isinstance(value, Mapping):
        return {name: _plain(member) for name, member in value.items()}
    if isinstance(value, tuple | list):
        return [_plain(member) for member in value]
    return str(value) if isinstance(value, str) else value


def filled(members: Mapping[str, Any]) -> dict[str, Any]:
    return {name: member for name, member in members.items() if member}


def text_of(definition: Definition) -> str:
    return json.dumps(document_of(definition), indent=2, ensure_ascii=False) + "\n"


def exported(methodology: Methodology) -> HttpResponse:
    name = slugify(methodology.name.replace(".", "-"))
    return attachment(text_of(methodology.definition), f"{name}.json", MEDIA_TYPE)
