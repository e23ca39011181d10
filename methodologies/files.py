"""A methodology file, in and out."""

import json
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from typing import Any

from django.core.files import File
from django.http import HttpResponse
from django.utils.text import slugify

from calc.faults import CaseRefused, Fault
from calc.methodology.definition import Definition, Parameter
from calc.methodology.published import FORMAT, MAX_BYTES, load_document, read_definition
from common.errors import Refused
from common.spreadsheets import attachment
from methodologies.models import Methodology
from phrases import _

MOST_FAULTS = 20
MEDIA_TYPE = "application/octet-stream"  # so that a generated client saves it, and does not parse it
_FIRST = ["code", "version", "title", "sector", "summary", "basis", "tools", "grid_factors", "units"]
_FIRST += ["symbol", "id", "name", "label"]


class FileRefused(Refused):
    def __init__(self, faults: tuple[Fault, ...]) -> None:
        reasons = [f"{fault.path}: " + fault.message if fault.path else fault.message for fault in faults]
        if (more := len(reasons) - MOST_FAULTS) > 0:
            reasons[MOST_FAULTS:] = [_("More faults follow these: {more}.").format(more=f"{more:,}")]
        super().__init__(*reasons, field="file")


def read_file(upload: "File[Any]") -> dict[str, Any]:
    try:
        return document_of(read_definition(load_document(upload.read(MAX_BYTES + 1))))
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
