"""What a page needs in order to show a document: a picture of a PDF's page, a photo, or a sheet's cells."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from documents.pdf.pages import Page, Unviewable, page_of
from evidence.models import Blob, Evidence
from evidence.scans import Pending, scan
from evidence.store import PDF, UNKNOWN_TYPE, read_blob
from importers.errors import FileRefused
from phrases import _

ROWS_PER_PAGE, LAST_ROW = 100, 10_000_000
EDGES = ("left", "top", "right", "bottom")
MARK = re.compile(",".join([r"([01](?:\.[0-9]{1,8})?)"] * len(EDGES)))


def page_number(text: str) -> int:
    """Or a row's, from an address."""
    return min(max(int(text), 1), LAST_ROW) if text.isascii() and text.isdigit() and len(text) < 12 else 1


def marking(place: Mapping[str, Any]) -> str:
    """The viewer's query for a place on a page."""
    edges = ",".join(f"{min(max(place[edge], 0), 1):.4f}" for edge in EDGES)
    return f"page={place['page']}&mark={edges}"


def mark_in(text: str) -> dict[str, float] | None:
    found = MARK.fullmatch(text)
    return dict(zip(EDGES, map(float, found.groups()), strict=True)) if found else None


@lru_cache(maxsize=16)
def pdf_page(sha256: str, number: int) -> Page:
    """A viewer asks for the count, and the browser then for the picture."""
    return page_of(read_blob(Blob(sha256=sha256)), number)


def view_of(document: Evidence, page: int, sheet: str = "") -> dict[str, Any]:
    """A sheet's page is a hundred of its rows."""
    try:
        if document.blob.media_type == PDF:
            shown = pdf_page(document.blob_id, page)
            return {"pdf": shown, "page": shown.number, "has_more": shown.number < shown.count}
        if document.blob.media_type != UNKNOWN_TYPE:
            return {"is_photo": True}
        first = (page - 1) * ROWS_PER_PAGE + 1
        cells = scan(document, "cells", sheet=sheet or None, first_row=first, most=ROWS_PER_PAGE)
    except Unviewable as fault:
        return {"fault": str(fault)}
    except FileRefused:
        return {"fault": _("Only a PDF, a photo or a spreadsheet can be shown here.")}
    except Pending as pending:
        return {"scan": pending.scan}
    return {"cells": cells, "page": page, "has_more": cells["is_cut"]}
