"""What a verdict or a tick is bound to. Facts alone, so that no rewording or translation can change it."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import cast

from calc.questions.model import QuestionKind
from common.canonical import fingerprint
from snapshots.schema import MeteredValue, StoredParameter, SubmittedInvoice
from snapshots.values import without_whole_bills

# The readings show their effect, and format 1 did not always record them.
ROWS_CHOSEN = ("keep_row", "skip_row")


def _metered_facts(value: MeteredValue) -> object:
    """The comparisons count too: when a bill or another period moves the tonnes, an approval must fall."""
    files = (
        (file["name"], {name: given for name, given in file["answers"].items() if name not in ROWS_CHOSEN})
        for file in value.get("files", ())
    )
    return {**value, "files": [file for file in files if file[1]]}


def of_parameter(row: StoredParameter, days: Sequence[str], about: str) -> str:
    """The same figure for other days, of another meter, or with another justification, is another claim."""
    is_metered = row["kind"] == QuestionKind.METERED and row["value"]
    value = _metered_facts(cast(MeteredValue, without_whole_bills(row))) if is_metered else row["value"]
    evidence = sorted((document["sha256"], document["page"] or 0) for document in row["evidence"])
    claim = [value, row["unit"], row["origin"], row["note"], evidence, days, about, row["heading"]]
    return fingerprint([*claim, row["working"]] if "working" in row else claim)


def mark_invoices(invoices: Iterable[SubmittedInvoice]) -> None:
    """Give each its fingerprint. Those that are alike in every fact are told apart by their order."""
    alike: Counter[str] = Counter()
    for invoice in invoices:
        claim = fingerprint({**invoice, "id": "", "fingerprint": ""})
        alike[claim] += 1
        invoice["fingerprint"] = fingerprint([claim, alike[claim]])
