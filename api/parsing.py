"""Reading a request's JSON, and refusing what no page could have sent."""

import json
import re
from collections.abc import Mapping
from decimal import Decimal
from typing import IO, Any

from rest_framework import parsers

from api.errors import Failure, invalid

LARGEST_BODY = 4 * 1024 * 1024
DEEPEST = 12
# PostgreSQL stores no NUL, and half a surrogate pair is not Unicode.
UNSTORABLE = re.compile("[\0\ud800-\udfff]")
TOO_DEEP = f"The JSON is nested more than {DEEPEST} deep. No route takes that."


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        raise invalid("", "An object names one field twice. Give each once.")
    return found


def _no_constant(name: str) -> None:
    raise invalid("", f"{name} is not JSON.")


def _check(value: Any, *path: str) -> None:
    if len(path) > DEEPEST:
        raise invalid("", TOO_DEEP)
    if isinstance(value, str) and UNSTORABLE.search(value):
        raise invalid(".".join(path), "The text holds a NUL or half a surrogate pair. Send plain Unicode.")
    if isinstance(value, Decimal):
        raise invalid(".".join(path), 'Send a decimal as a string, such as "12.5", so that it stays exact.')
    if isinstance(value, dict | list):
        for name, inner in value.items() if isinstance(value, dict) else enumerate(value):
            _check(name, *path)
            _check(inner, *path, str(name))


class StrictJSONParser(parsers.JSONParser):
    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        content = stream.read(LARGEST_BODY + 1)
        if len(content) > LARGEST_BODY:
            raise Failure(413, ("", f"The JSON is over {LARGEST_BODY >> 20} MB. Send less at a time."))
        try:
            text = content.decode("utf-8-sig")
            found = json.loads(
                text, object_pairs_hook=_object, parse_float=Decimal, parse_constant=_no_constant
            )
        except json.JSONDecodeError as fault:
            where = f"line {fault.lineno}, column {fault.colno}"
            raise invalid("", f"The body is not JSON. {fault.msg}: {where}.") from fault
        except UnicodeDecodeError as fault:
            raise invalid("", "The body is not UTF-8.") from fault
        except RecursionError as fault:
            raise invalid("", TOO_DEEP) from fault
        except (ValueError, ArithmeticError) as fault:
            raise invalid("", "A number in the body is too long.") from fault
        if not isinstance(found, dict):
            raise invalid("", "The body must be a JSON object.")
        _check(found)
        return found
