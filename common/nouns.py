"""What pages count, with the plural forms that a catalogue needs."""

from collections.abc import Callable

from phrases import ngettext

COUNTED: dict[str, Callable[[int], str]] = {
    "check": lambda n: ngettext("{number} check", "{number} checks", n),
    "comparison": lambda n: ngettext("{number} comparison", "{number} comparisons", n),
    "credit": lambda n: ngettext("{number} credit", "{number} credits", n),
    "day": lambda n: ngettext("{number} day", "{number} days", n),
    "FAR": lambda n: ngettext("{number} FAR", "{number} FARs", n),
    "finding": lambda n: ngettext("{number} finding", "{number} findings", n),
    "message": lambda n: ngettext("{number} message", "{number} messages", n),
    "month": lambda n: ngettext("{number} month", "{number} months", n),
    "note": lambda n: ngettext("{number} note", "{number} notes", n),
    "parameter": lambda n: ngettext("{number} parameter", "{number} parameters", n),
    "period": lambda n: ngettext("{number} period", "{number} periods", n),
    "project": lambda n: ngettext("{number} project", "{number} projects", n),
    "reading": lambda n: ngettext("{number} reading", "{number} readings", n),
    "registered project": lambda n: ngettext(
        "{number} registered project", "{number} registered projects", n
    ),
    "renewal": lambda n: ngettext("{number} renewal", "{number} renewals", n),
    "warning": lambda n: ngettext("{number} warning", "{number} warnings", n),
    "year": lambda n: ngettext("{number} year", "{number} years", n),
}
