"""CSV for spreadsheets, in which people's text stays text."""

import csv
import io
from collections.abc import Iterable, Sequence
from datetime import datetime

from django.http import HttpResponse
from django.utils import timezone
from django.utils.http import content_disposition_header

# With the full-width forms, which Excel reads alike in some languages.
STARTS_A_FORMULA = tuple("=+-@\t\r\n＝＋－＠")


def cell(value: object) -> object:
    if isinstance(value, datetime):
        return timezone.localdate(value)
    if isinstance(value, str) and (
        value.startswith(STARTS_A_FORMULA) or value.lstrip().startswith(STARTS_A_FORMULA)
    ):
        return f"'{value}"
    return value


def csv_text(rows: Iterable[Sequence[object]]) -> str:
    """Excel needs the mark to read UTF-8. Quotes keep text whole where the separator is a semicolon."""
    text = io.StringIO()
    text.write("\ufeff")
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows([cell(value) for value in row] for row in rows)
    return text.getvalue()


def attachment(content: str | bytes, name: str, media_type: str) -> HttpResponse:
    headers = {"Content-Disposition": content_disposition_header(True, name)}
    return HttpResponse(content, content_type=media_type, headers=headers)
