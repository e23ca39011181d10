"""What makes a check the same one in two results, so that the verifier's disposal of it lasts."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence

from common.canonical import fingerprint
from monitoring.checks.check import Check
from snapshots.schema import Row, Snapshot
from snapshots.values import rows_by_key
from snapshots.words import as_row

DAY_OR_NUMBER = re.compile(r"\d+ [A-Z][a-z]{2} \d{4}|[−-]?\d+(?:[,.]\d+)*")


def _as_worded(check: Check) -> str:
    return fingerprint([check[part] for part in ("code", "vintage", "key", "message")])


def check_id(check: Check) -> str:
    """A check that says anything else is another. One that was only reworded carries the id that it had."""
    return check.get("id") or _as_worded(check)


def _figures(check: Check) -> str:
    place = [check.get(part) for part in ("code", "severity", "vintage", "item", "key")]
    return fingerprint([place, DAY_OR_NUMBER.findall(check["message"])])


def _by_figures(checks: Sequence[Check]) -> dict[str, list[Check]]:
    found = defaultdict(list)
    for check in checks:
        found[_figures(check)].append(check)
    return found


def with_wording_of(later: Snapshot, earlier: Snapshot) -> Snapshot:
    """The earlier facts. Words can follow an item's answers, so a changed item keeps its own."""
    then, now = rows_by_key(earlier), rows_by_key(later)
    facts = [{(row["item"], key, row["fingerprint"]) for key, row in rows.items()} for rows in (then, now)]
    changed = {item for item, *__ in facts[0] ^ facts[1]}

    def reworded(row: Row) -> Row:
        row = row.copy()
        row["wording"] = now[row["key"]]["wording"]
        return as_row(row)

    rows = [row if row["item"] in changed else reworded(row) for row in then.values()]
    return {**earlier, "parameters": rows}


def keep_ids(checks: Sequence[Check], earlier: Sequence[Check], redo: Callable[[], Sequence[Check]]) -> None:
    """Give each check the id that it had among the `earlier` ones.

    A message's words hold facts too, so only `redo` can tell a rewording: it checks the earlier facts again,
    in today's words. That takes a calculation, and so is left until there is a doubt.
    """
    ids, before = {_as_worded(old): check_id(old) for old in earlier}, _by_figures(earlier)
    if any(_as_worded(check) not in ids and _figures(check) in before for check in checks):
        for figures, redone in _by_figures(redo()).items():
            if len(redone) == len(before[figures]):
                for today, old in zip(redone, before[figures], strict=True):
                    ids.setdefault(_as_worded(today), check_id(old))
    for check in checks:
        if (kept := ids.get(_as_worded(check))) and kept != _as_worded(check):
            check["id"] = kept
