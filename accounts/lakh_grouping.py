"""Lakh grouping, for a person who has chosen it.

Code always writes numbers in thousands, so nothing that is stored, compared, exported or signed can depend
on who asked. Only the finished page is regrouped, and only the numbers that `formats.number` wrote for it:
what people typed stays as they typed it.
"""

import re
from collections.abc import Callable

from django.http import HttpRequest, HttpResponse, HttpResponseBase

from common import formats

Respond = Callable[[HttpRequest], HttpResponseBase]
# Tags and a textarea's contents are matched so as to be passed over: a form sends them back.
PIECE = re.compile(r"<textarea\b.*?</textarea>|<[^>]*>|(?<![\d,.])(\d{1,3}(?:,\d{3})+)(?!,?\d)", re.S | re.A)


def regrouped(page: str, written: set[str]) -> str:
    return PIECE.sub(lambda piece: formats.in_lakhs(piece[1]) if piece[1] in written else piece[0], page)


def lakh_grouping_middleware(respond: Respond) -> Respond:
    def grouped(request: HttpRequest) -> HttpResponseBase:
        with formats.noting_large_numbers() as written:
            response = respond(request)
        if (
            written
            and isinstance(response, HttpResponse)
            and response.status_code < 500
            and response.get("Content-Type", "").startswith("text/html")
            and getattr(request.user, "groups_in_lakhs", False)
        ):
            response.content = regrouped(response.content.decode(), written)
        return response

    return grouped
