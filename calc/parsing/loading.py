"""Parses the JSON of a case, keeping every number exact."""

import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import Any

from calc import decimals
from calc.faults import MAX_FAULTS, CaseRefused, Fault
from calc.parsing.paths import item_path, member_path

MAX_MEGABYTES = 20
MAX_BYTES = MAX_MEGABYTES * 1024 * 1024
MAX_DEPTH = 20
MAX_ITEMS = 500_000
_TOO_DEEP = f"The {{what}} is nested more than {MAX_DEPTH} levels deep. Check its brackets."


@dataclass(frozen=True)
class _Unusable:
    """Holds the place of a bad value until its path is known."""

    message: str


def load_case(data: bytes | str) -> dict[str, Any]:
    """Parse a case. Numbers come back as `int` or `Decimal`, never as `float`."""
    if len(data) > MAX_BYTES:
        raise _refused(f"The case is larger than {MAX_MEGABYTES} MB. Sum its readings by day or by month.")
    return load_object(data, "case")


def load_object(data: bytes | str, what: str) -> dict[str, Any]:
    """As `load_case`, for any JSON object whose size has been checked. Messages call it the `what`."""
    loaded = _parse(_decode(data, what), what)
    if not isinstance(loaded, dict):
        raise _refused(f"A {what} is one JSON object, in curly brackets.")
    if faults := list(islice(_faults(loaded, "", 1, what), MAX_FAULTS)):
        raise CaseRefused(faults)
    return loaded


def load_case_file(path: Path) -> dict[str, Any]:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)  # enough to tell that it is too large
    except OSError as error:
        raise _refused(f"Cannot read {path}: {error.strerror}. Check the file's name.") from None
    return load_case(data)


def _decode(data: bytes | str, what: str) -> str:
    try:
        text = data if isinstance(data, str) else data.decode("utf-8")
    except UnicodeDecodeError:
        raise _refused(f"The {what} is not UTF-8 text. Save it again with the UTF-8 encoding.") from None
    return text.removeprefix("\N{BYTE ORDER MARK}")


def _parse(text: str, what: str) -> object:
    try:
        return json.loads(
            text, parse_float=_decimal, parse_int=_integer, parse_constant=_number, object_pairs_hook=_object
        )
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise _refused(f"The {what} is not valid JSON. Correct it at {place} ({error.msg}).") from None
    except RecursionError:
        raise _refused(_TOO_DEEP.format(what=what)) from None


def _number(text: str) -> Decimal | _Unusable:
    try:
        return decimals.parse(text)
    except ValueError as error:
        return _Unusable(str(error))


def _decimal(text: str) -> Decimal | _Unusable:
    # A short number with no exponent is always in range, and a file can hold millions of them.
    is_plain = len(text) <= decimals.MAX_WHOLE_DIGITS and "e" not in text and "E" not in text
    return Decimal(text) if is_plain else _number(text)


def _integer(text: str) -> int | Decimal | _Unusable:
    return int(text) if len(text.lstrip("-")) <= decimals.MAX_WHOLE_DIGITS else _number(text)


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    members = dict(pairs)
    if len(members) < len(pairs):
        for name, count in Counter(name for name, _ in pairs).items():
            if count > 1:
                members[name] = _Unusable("This field is given more than once. Keep one.")
    return members


def _faults(value: object, path: str, depth: int, what: str) -> Iterator[Fault]:
    if isinstance(value, _Unusable):
        yield Fault(path, value.message)
    elif isinstance(value, dict | list) and depth > MAX_DEPTH:
        yield Fault(path, _TOO_DEEP.format(what=what))
    elif isinstance(value, dict):
        for name, member in value.items():
            yield from _faults(member, member_path(path, name), depth + 1, what)
    elif isinstance(value, list) and len(value) > MAX_ITEMS:
        yield Fault(path, f"A list may hold at most {MAX_ITEMS:,} entries. Split the {what}.")
    elif isinstance(value, list):
        for index, item in enumerate(value):
            yield from _faults(item, item_path(path, index), depth + 1, what)


def _refused(message: str) -> CaseRefused:
    return CaseRefused([Fault("", message)])
