"""Published versions, which everyone may read. A stored one takes the place of its shipped file."""

import re
from uuid import UUID

from django.db.models import prefetch_related_objects

from common.errors import NotFound, one_or_none
from methodologies.identity import folded
from methodologies.models import Methodology
from methodologies.shipped import definitions


def _order(methodology: Methodology) -> tuple[str, list[tuple[int, str]]]:
    parts = re.findall(r"[0-9]+|[^0-9]+", folded(methodology.version))
    return folded(methodology.code), [(len(part.lstrip("0")), part.lstrip("0")) for part in parts]


def published() -> list[Methodology]:
    """By code and then by version, the withdrawn ones too."""
    held = {each.id: each for each in (*definitions(), *Methodology.objects.all())}
    versions = sorted(held.values(), key=_order)
    prefetch_related_objects(versions, "decisions__text")
    return versions


def offered() -> list[Methodology]:
    """What a new project may choose."""
    return [each for each in published() if not each.is_withdrawn]


def published_or_none(id: UUID | str) -> Methodology | None:
    try:
        wanted = UUID(str(id))
    except ValueError:
        return None
    stored = one_or_none(Methodology.objects.filter(id=wanted))
    return stored or next((each for each in definitions() if each.id == wanted), None)


def find_published(id: UUID | str) -> Methodology:
    if (found := published_or_none(id)) is None:
        raise NotFound
    return found


def shipped(code: str) -> Methodology:
    matches = [each for each in definitions() if folded(each.code) == folded(code)]
    if not matches:
        raise NotFound
    return find_published(max(matches, key=_order).id)
