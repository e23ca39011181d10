"""The worker's search of each invoice's document for the figures that were entered from it."""

import logging
import time
from collections.abc import Iterator, Sequence
from uuid import UUID

from documents.pdf.text import texts_of
from evidence import store
from evidence.models import Blob, Evidence
from evidence.recognition import recognised_text
from importers.errors import FileRefused
from jobs import queue
from monitoring.models import Run
from snapshots.schema import CitedDocument, SubmittedInvoice, Transcribed
from verification.invoices.matching import SearchResult, seek
from verification.invoices.status import InvoiceReview
from verification.models import InvoiceSearch

logger = logging.getLogger(__name__)

JOB = "invoices.search"
BYTES_AT_ONCE = 32 * 1024 * 1024
LONGEST_INVOICE = 5  # pages
SECONDS_FOR_SCANS = 600  # Those that are left are read by eye, so that the job ends.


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


def _own_texts(blobs: Sequence[Blob]) -> Iterator[tuple[Blob, list[str]]]:
    """Each with its pages. A photo has none."""
    yield from ((blob, []) for blob in blobs if blob.media_type != store.PDF)
    for batch in _batches([blob for blob in blobs if blob.media_type == store.PDF]):
        yield from zip(batch, texts_of([store.read_blob(blob) for blob in batch]), strict=True)


def own_text(page: int | None, pages: list[str], cited: set[int]) -> str:
    """In a bundle, an invoice ends where the next begins."""
    if page is None:
        return "\n".join(pages)
    end = min([page + LONGEST_INVOICE, *(other for other in cited if other > page)])
    return "\n".join(pages[page - 1 : end - 1])


def _recognised(document: CitedDocument) -> list[str]:
    try:
        text = recognised_text(Evidence.objects.select_related("blob").get(id=document["id"]))
    except FileRefused:
        return []
    except RuntimeError:
        logger.exception("A scan could not be searched")
        return []
    return [page.plain for page in text.pages]


def _with_workings(
    invoice: SubmittedInvoice, results: list[SearchResult], transcript: Sequence[Transcribed]
) -> list[SearchResult]:
    """A bill may give only its readings and factor. What Satyapan worked out from them is found."""
    read = {(each["column"], each["proposed"]): each["working"] for each in transcript}
    return [
        SearchResult(is_found=True, line=read[key])
        if not result["is_found"] and invoice["series"] and (key := (figure["code"], figure["value"])) in read
        else result
        for figure, result in zip(invoice["figures"], results, strict=True)
    ]


def search(submission_id: UUID) -> None:
    held = InvoiceSearch.objects.select_related("submission").get(submission=submission_id)
    snapshot = held.submission.snapshot
    by_file: dict[str, list[tuple[SubmittedInvoice, CitedDocument]]] = {}
    for invoice in snapshot["invoices"]:
        if (document := invoice["document"]) and document["media_type"] != store.UNKNOWN_TYPE:
            by_file.setdefault(document["sha256"], []).append((invoice, document))
    held.sought, deadline = {}, time.monotonic() + SECONDS_FOR_SCANS
    for blob, pages in _own_texts(list(Blob.objects.filter(sha256__in=by_file))):
        cited = {page for _, document in by_file[blob.sha256] if (page := document["page"])}
        scanned: list[str] | None = None if time.monotonic() < deadline else []
        for invoice, document in by_file[blob.sha256]:
            if (results := seek(invoice["figures"], own_text(document["page"], pages, cited))) is None:
                scanned = _recognised(document) if scanned is None else scanned
                results = seek(invoice["figures"], own_text(document["page"], scanned, cited))
            transcript = snapshot.get("transcripts", {}).get(invoice["id"], ())
            held.sought[invoice["id"]] = results and _with_workings(invoice, results, transcript)
    held.suspects = InvoiceReview(held.submission, held).suspects
    held.save(update_fields=["sought", "suspects"])
