"""Documents by number, and references to them in square brackets."""

from collections.abc import Iterable, Mapping
from itertools import groupby
from typing import Any

from snapshots.schema import Snapshot

Documents = Mapping[str, Mapping[str, Any]]  # by id, each with its number


def numbered(snapshot: Snapshot) -> Documents:
    """In the order of first mention, so that both reports give a document the same number."""
    evidence = (document for row in snapshot["parameters"] for document in row["evidence"])
    by_id = {d["id"]: d for d in (snapshot["project"]["design_document"], *evidence) if d}
    return {key: {**document, "number": number} for number, (key, document) in enumerate(by_id.items(), 1)}


def cite(evidence: Iterable[Mapping[str, Any]], documents: Documents) -> str:
    """Such as "[2–13] [15, p. 4]"."""
    places = {(documents[each["id"]]["number"], each.get("page") or 0) for each in evidence}
    whole = sorted(number for number, page in places if not page)
    runs = [[n for _, n in run] for _, run in groupby(enumerate(whole), lambda pair: pair[1] - pair[0])]
    cited = [(run[0], f"[{run[0]}–{run[-1]}]" if run[1:] else f"[{run[0]}]") for run in runs]
    cited += [(number, f"[{number},\xa0p.\xa0{page}]") for number, page in places if page]
    return " ".join(text for _, text in sorted(cited))
