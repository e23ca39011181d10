"""The one way in which meters' serial numbers, and invoices' numbers, are compared."""

import re
import unicodedata
from functools import lru_cache

_LEADING_ZEROS = re.compile(r"^0+(?=.)|(?<![0-9])0+(?=[0-9])")
_AS_A_SPREADSHEET_NUMBER = re.compile(r"^\s*([0-9]{4,})\.0+\s*$")


@lru_cache(maxsize=1024)  # a meter file repeats its serial number on every row
def serial_key(serial: str) -> str:
    """Without what two typists differ in: spaces, punctuation, case, the digits' script, and leading zeros.

    Stored claims are keyed by it, so a change here needs a migration of `registry.Claim`.
    """
    text = _AS_A_SPREADSHEET_NUMBER.sub(r"\1", unicodedata.normalize("NFKC", serial).casefold())
    kept = "".join(str(unicodedata.decimal(sign, sign)) for sign in text if sign.isalnum())
    return _LEADING_ZEROS.sub("", kept) or text.strip()


def is_same_serial(one: str, other: str) -> bool:
    return serial_key(one) == serial_key(other)


def invoice_key(number: str) -> str:
    """To find one that is counted twice. Empty for what stands for no number, such as "-" or "0"."""
    return serial_key(number) if any(sign.isalnum() and sign != "0" for sign in number) else ""
