"""Which answers about a meter's last file must be given again for this one. None is applied unasked."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from evidence.models import Evidence
from evidence.scans import scan
from importers.errors import FileRefused

ANSWERS = ("unit", "kind", "multiplier", "date_order", "decimal")


def _spans(file: Evidence, options: Mapping[str, Any]) -> tuple[Any, dict[str, str]]:
    """What the file gives, or else what the reader asks, by option."""
    try:
        return scan(file, "readings", **options)["spans"], {}
    except FileRefused as refusal:
        return None, {problem.option or "": problem.message for problem in reversed(refusal.problems)}


def to_confirm(file: Evidence, options: Mapping[str, Any], last: Mapping[str, str]) -> dict[str, str]:
    """By option, with the reader's own question if it has one."""
    unanswered = {name: last[name] for name in ANSWERS if name in last and name not in options}
    if not unanswered:
        return {}
    asked: dict[str, str] = {}
    # The reader stops at a question, so last time's answer is tried to find the next.
    while True:
        tried = {**options, **{name: unanswered[name] for name in asked}}
        spans, questions = _spans(file, tried)
        new = {name: text for name, text in questions.items() if name in unanswered and name not in asked}
        if not new and unanswered.get("kind") == "register" and "kind" not in asked:
            new = {"kind": ""}
        if not new:
            break
        asked |= new
    for name in (name for name in unanswered if name not in tried):
        if name == "multiplier":
            matters = Decimal(unanswered[name]) != 1
        else:
            matters = bool(spans) and _spans(file, {**tried, name: unanswered[name]})[0] not in (None, spans)
        if matters:
            asked[name] = ""
    return asked
