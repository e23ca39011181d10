"""What makes a check the same one in two results, so that the verifier's disposal of it lasts."""

import re
from collections import defaultdict
from collections.abc import Sequence

from common.canonical import fingerprint
from monitoring.checks.check import Check
from snapshots.schema import Snapshot

DAY_OR_NUMBER = re.compile(r"\d+ [A-Z][a-z]{2} \d{4}|[−-]?\d+(?:[,.]\d+)*")


def check_id(check: Check) -> str:
    """A check with other figures is another. One that was only reworded carries the id that it had."""
    return check.get("id") or fingerprint([check[part] for part in ("code", "vintage", "key", "message")])


def _by_facts(checks: Sequence[Check], snapshot: Snapshot) -> dict[str, list[Check]]:
    """All but its words: its days and figures, the items that it names, and its own item's answers."""
    found = defaultdict(list)
    for check in checks:
        said, own = check["message"], check.get("item")
        named = [item["id"] for item in snapshot["items"] if item["name"] in said]
        answers = [row["fingerprint"] for row in snapshot["parameters"] if not own or row["item"] == own]
        place = [check[part] for part in ("code", "severity", "vintage", "key")]
        found[fingerprint([place, DAY_OR_NUMBER.findall(said), named, answers])].append(check)
    return found


def keep_ids(checks: Sequence[Check], snapshot: Snapshot, earlier: Sequence[Check], then: Snapshot) -> None:
    """Give each check the id that it had among the `earlier` ones, which were made from `then`."""
    ids = {check_id(old | {"id": None}): check_id(old) for old in earlier}
    before = _by_facts(earlier, then)
    for facts, alike in _by_facts(checks, snapshot).items():
        reworded = before[facts] if len(before[facts]) == len(alike) else alike
        for check, old in zip(alike, reworded, strict=True):
            if (kept := ids.get(check_id(check)) or check_id(old)) != check_id(check):
                check["id"] = kept
