"""The files in `data`: the catalogue of BEE's methodologies, and working definitions of some."""

import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from common.canonical import fingerprint
from methodologies.identity import id_of
from methodologies.models import Methodology

DATA = Path(__file__).parent / "data"


@dataclass(frozen=True)
class Listed:
    code: str
    title: str
    sector: str
    adopts: str  # the CDM methodologies that it is said to follow


@cache
def catalogue() -> tuple[Listed, ...]:
    return tuple(Listed(**entry) for entry in json.loads((DATA / "catalogue.json").read_bytes()))


def unsaved(document: dict[str, Any]) -> Methodology:
    particulars = {name: document[name] for name in ("code", "version", "title", "sector")}
    return Methodology(
        id=id_of(document["code"], document["version"]),
        sha256=fingerprint(document),
        document=document,
        **particulars,
    )


@cache
def _files() -> tuple[bytes, ...]:
    return tuple(path.read_bytes() for path in sorted(DATA.glob("definitions/*.json")))


def definitions() -> list[Methodology]:
    """New objects each time, since a caller may save one."""
    return [unsaved(json.loads(file)) for file in _files()]
