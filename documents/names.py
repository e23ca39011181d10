"""Who signs, and how a name is made safe to print and to put in a certificate."""

import re
from dataclasses import dataclass

from asn1crypto.x509 import Name

X509_NAME_BYTES = 64
ELLIPSIS = "..."

# Control codes, lone surrogates and the marks that reverse text. The joiners that Indic scripts need stay.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Signer:
    name: str
    organisation: str
    role: str

    def printable(self) -> "Signer":
        return Signer(one_line(self.name), one_line(self.organisation), one_line(self.role))


def one_line(text: str) -> str:
    return " ".join(_UNPRINTABLE.sub(" ", text).split())


def for_x509(text: str) -> str:
    """As much of a name as a certificate's subject can hold."""
    text = one_line(text)
    if not _comparable(text):
        text = one_line("".join(character for character in text if _comparable(f"a{character}")))
    if len(text.encode()) > X509_NAME_BYTES:
        text = text.encode()[: X509_NAME_BYTES - len(ELLIPSIS)].decode(errors="ignore") + ELLIPSIS
    return text if text and _comparable(text) else "Unnamed"


def _comparable(text: str) -> bool:
    """Validators compare names by RFC 4518, which knows neither ₹ nor emoji, nor Urdu beside Latin."""
    try:
        return bool(Name.build({"common_name": text}).hashable)
    except (ValueError, IndexError):
        return False
