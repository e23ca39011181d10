"""Reading the operator's settings. A wrong one stops the start, with words that never quote a secret."""

import os
import re
from collections.abc import Collection
from contextlib import suppress
from urllib.parse import urlsplit

from satyapan.instance import CannotStart


def address(name: str, example: str, schemes: Collection[str] = ("http", "https")) -> str:
    """Empty if it is not set."""
    if not (given := os.environ.get(name, "").strip()):
        return ""
    with suppress(ValueError):
        url = urlsplit(given)
        if url.scheme in schemes and url.hostname and url.port != 0:
            return url.scheme + given[len(url.scheme) :]  # the scheme in lower case
    raise CannotStart(f"{name} must look like {example}.")


def whole_number(name: str, default: int) -> int:
    given = os.environ.get(name, "").strip() or str(default)
    if not re.fullmatch(r"[1-9][0-9]{0,11}", given):
        raise CannotStart(f"{name} must be a whole number above 0, in digits alone, such as {default}.")
    return int(given)


def one_of(name: str, choices: Collection[str], default: str) -> str:
    if (given := os.environ.get(name, "").strip().upper() or default) not in choices:
        raise CannotStart(f"{name} must be one of {', '.join(choices)}.")
    return given
