"""What an amendment changed, record by record, as people are shown it."""

from collections.abc import Iterator, Sequence
from typing import TypedDict

from calc.questions.model import QuestionKind
from common import formats
from monitoring.amendments.records import Records
from phrases import _, ngettext
from projects.plan.answer_set import build_tree
from projects.snapshot_rows import heading
from snapshots.schema import Patch, PlanContents, Row, SubmittedInvoice
from snapshots.values import rows_by_key, without_whole_bills
from snapshots.words import figure_name, full_name, invoice_name, with_unit


class RecordChange(TypedDict):
    name: str
    before: str | None  # None if the record is new
    after: str | None  # None if it was removed


def _stated(row: Row | None) -> str:
    if row is None:
        return _("None stated")
    documents = (d["name"] + (f", page {d['page']}" if d["page"] else "") for d in row["evidence"])
    return "; ".join(filter(None, [with_unit(row), row["note"], *documents]))


def _whole(snapshot: PlanContents, item_id: str) -> str:
    rows = (row for row in snapshot["parameters"] if row["item"] == item_id and row["value"] is not None)
    return ". ".join(f"{row['label']}: {_stated(row)}" for row in rows)


def _items(before: Records, after: Records, patch: Patch) -> Iterator[RecordChange]:
    old, new = ({node.id: node for node in build_tree(s["items"], {}).walk()} for s in (before, after))
    for key in patch["items"]:
        if key in old and key in new:
            yield RecordChange(name=heading(old[key]), before=heading(old[key]), after=heading(new[key]))
        elif key in new:
            yield RecordChange(name=heading(new[key]), before=None, after=_whole(after, key))
        elif key in old:
            yield RecordChange(name=heading(old[key]), before=_whole(before, key), after=None)


def _invoice(invoice: SubmittedInvoice) -> tuple[str, str]:
    figures = [f"{figure_name(f)}: {formats.number(f['value'])} {f['unit']}" for f in invoice["figures"]]
    days = formats.days(invoice["first_day"], invoice["last_day"])
    document = [invoice["document"]["name"]] if invoice["document"] else []
    return f"{invoice['heading']}: {invoice_name(invoice)}, {days}", "; ".join(figures + document)


def _invoices(before: Records, after: Records) -> Iterator[RecordChange]:
    old, new = ([_invoice(invoice) for invoice in s["invoices"]] for s in (before, after))
    gone, come = (dict(one for one in side if one not in other) for side, other in ((old, new), (new, old)))
    for name in gone | come:
        yield RecordChange(name=name, before=gone.get(name), after=come.get(name))


def _answers(before: Records, after: Records, patch: Patch, *, has_invoices: bool) -> Iterator[RecordChange]:
    in_both = {item["id"] for item in before["items"]} & {item["id"] for item in after["items"]}
    earlier = rows_by_key(before)
    for key, new in patch["rows"].items():
        old = earlier.get(key)
        if (row := new or old) is None or row["item"] not in in_both:
            continue
        name = full_name(row)
        if row["kind"] == QuestionKind.METERED and old and new and old["shown"] == new["shown"]:
            if without_whole_bills(old) != without_whole_bills(new) and not has_invoices:
                yield RecordChange(name=name, before="", after="")
        elif _stated(old) != _stated(new) and not (
            has_invoices and old and new and old["shown"] == new["shown"]
        ):
            yield RecordChange(name=name, before=_stated(old), after=_stated(new))


def changes_of(before: Records, after: Records, patch: Patch) -> list[RecordChange]:
    invoices = list(_invoices(before, after))
    answers = _answers(before, after, patch, has_invoices=bool(invoices))
    return [*_items(before, after, patch), *invoices, *answers]


def sentence(change: RecordChange) -> str:
    if change["before"] is None:
        return _("“{name}” was added.").format(name=change["name"])
    if change["after"] is None:
        return _("“{name}” was removed.").format(name=change["name"])
    if not change["after"]:
        return _("The bills or readings that “{name}” is compared with were changed.").format(**change)
    return _("“{name}” was changed from “{before}” to “{after}”.").format(**change)


def summary(changes: Sequence[RecordChange]) -> str:
    if not changes:
        return _("A record was changed.")
    if more := len(changes) - 1:
        return ngettext(
            "{first} There is {more} more change.", "{first} There are {more} more changes.", more
        ).format(first=sentence(changes[0]), more=formats.number(more))
    return sentence(changes[0])
