"""The words of an uploaded PDF or photo. Only the worker recognises them; a page reads what it kept."""

from evidence.models import Evidence, Recognition
from evidence.store import read_blob
from importers import paperwork


def kept_text(document: Evidence) -> paperwork.Text | None:
    kept = Recognition.objects.filter(file=document).first()
    return paperwork.Text.from_json(kept.text) if kept else None


def recognised_text(document: Evidence) -> paperwork.Text:
    """Raises the importer's refusal."""
    if (text := kept_text(document)) is None:
        text = paperwork.recognise(read_blob(document.blob))
        Recognition.objects.get_or_create(file=document, defaults={"text": text.as_json()})
    return text
