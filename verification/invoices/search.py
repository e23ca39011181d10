"""The worker's search of each invoice's document for the figures that were typed from it."""

from collections.abc import Iterator, Sequence
from uuid import UUID

from documents.pdf.text import texts_of
from evidence import store
from evidence.models import Blob
from jobs import queue
from monitoring.models import Run
from snapshots.schema import SubmittedInvoice
from verification.invoices.matching import seek
from verification.invoices.status import InvoiceReview
from verification.models import InvoiceSearch

JOB = "invoices.search"
BYTES_AT_ONCE = 32 * 1024 * 1024
LONGEST_INVOICE = 5  # pages


def request_search(run: Run) -> None:
    """The caller holds the project's lock."""
    submission = run.submission
    assert submission is not None
    if submission.snapshot["invoices"] and not InvoiceSearch.objects.filter(submission=submission).exists():
        InvoiceSearch.objects.create(submission=submission, job=queue.enqueue(JOB, submission.id))


def _batches(blobs: Sequence[Blob]) -> Iterator[list[Blob]]:
    batch: list[Blob] = []
    for blob in blobs:
        if batch and sum(held.size for held in batch) + blob.size > BYTES_AT_ONCE:
            yield batch
            batch = []
        batch.append(blob)
    if batch:
        yield batch


def own_text(page: int | None, pages: list[str], cited: set[int]) -> str:
    """In a bundle, an invoice ends where the next begins."""
    if page is None:
        return "\n".join(pages)
    end = min([page + LONGEST_INVOICE, *(other for other in cited if other > page)])
    return "\n".join(pages[page - 1 : end - 1])


def search(submission_id: UUID) -> None:
    held = InvoiceSearch.objects.select_related("submission").get(submission=submission_id)
    by_file: dict[str, list[tuple[SubmittedInvoice, int | None]]] = {}
    for invoice in held.submission.snapshot["invoices"]:
        if (document := invoice["document"]) and document["media_type"] == store.PDF:
            by_file.setdefault(document["sha256"], []).append((invoice, document["page"]))
    held.sought = {}
    for batch in _batches(list(Blob.objects.filter(sha256__in=by_file))):
        for blob, pages in zip(batch, texts_of([store.read_blob(blob) for blob in batch]), strict=True):
            cited = {page for _, page in by_file[blob.sha256] if page}
            for invoice, page in by_file[blob.sha256]:
                held.sought[invoice["id"]] = seek(invoice["figures"], own_text(page, pages, cited))
    held.suspects = InvoiceReview(held.submission, held).suspects
    held.save(update_fields=["sought", "suspects"])
