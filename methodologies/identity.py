"""A code and a version name one methodology, however they are spelt."""

import re
import unicodedata
from uuid import UUID, uuid5

NAMESPACE = UUID("5c0f6a1e-7b0b-4f0e-9d54-3a1c2b8e6f47")


def folded(text: str) -> str:
    """Without letter case, spaces or invisible characters."""
    letters = unicodedata.normalize("NFKC", text).casefold()
    return "".join(each for each in letters if unicodedata.category(each)[0] not in "ZC")


def id_of(code: str, version: str) -> UUID:
    """The same on every instance. As a primary key, it lets each version be published only once."""
    number = re.sub(r"^v(?=\d)", "", folded(version))
    return uuid5(NAMESPACE, f"{folded(code)}\n{number}")
