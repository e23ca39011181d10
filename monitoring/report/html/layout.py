"""Binding a report: its cover, a table of contents made from its headings, and its body."""

import re
from collections.abc import Mapping
from typing import Any

from django.conf import settings
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.safestring import mark_safe

# Users' text is escaped by now, so only a template's own headings can match.
HEADING = re.compile(r'<h([23]) id="([\w-]+)"[^>]*>(.*?)</h\1>')


@translation.override(settings.LANGUAGE_CODE)  # a report is signed, so it has one language
def lay_out(cover: str, body: str, context: Mapping[str, Any]) -> str:
    written = render_to_string(body, context)
    contents = [
        {"level": level, "id": anchor, "heading": mark_safe(heading)}
        for level, anchor, heading in HEADING.findall(written)
    ]
    return render_to_string(
        "report/document.html", {**context, "cover": cover, "contents": contents, "body": written}
    )
