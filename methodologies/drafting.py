"""Writing a draft. Anything may be saved: `examining` says what is still wrong with it."""

from collections.abc import Mapping
from typing import Any
from uuid import UUID, uuid4

from django.core.files import File
from django.db import transaction
from django.utils import timezone

from accounts.models import Membership
from audit import log
from calc.methodology.definition import GridFactor, Tools
from calc.methodology.published import FORMAT, MAX_BYTES, MAX_MEGABYTES
from common.canonical import canonical, fingerprint
from common.errors import Refused, Stale
from evidence.models import Evidence
from evidence.store import add_evidence
from methodologies import files
from methodologies.access import require_editor, visible_draft
from methodologies.models import Draft, Methodology
from methodologies.sections import SECTIONS, Section
from methodologies.shipped import Listed
from phrases import _

Entry = dict[str, Any]
BLANK = {
    "format": FORMAT,
    "tools": {"rulebook": Tools().rulebook},
    "grid_factors": [GridFactor.COMBINED_MARGIN.value],
}
NEW = "new"  # what was seen of an entry that the draft does not hold


def particulars_of(document: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in document.items() if name not in SECTIONS}


def entries_of(draft: Draft, section: Section) -> list[Entry]:
    entries: list[Entry] = draft.document.get(section.name, [])
    return entries


def entry_of(draft: Draft, section: Section, key: UUID) -> Entry | None:
    return next((entry for entry in entries_of(draft, section) if entry["key"] == str(key)), None)


def token_of(part: Mapping[str, Any] | None) -> str:
    """Of one entry or of the particulars, so that two people can work on different ones."""
    return NEW if part is None else fingerprint(part)


def as_file(draft: Draft) -> dict[str, Any]:
    return particulars_of(draft.document) | {
        name: [{field: entry[field] for field in entry if field != "key"} for entry in entries]
        for name, section in SECTIONS.items()
        if (entries := entries_of(draft, section))
    }


def start_draft(actor: Membership, source: Methodology | Listed | None = None) -> Draft:
    if isinstance(source, Methodology):
        document = files.document_of(source.definition)
        del document["version"]
        return _create(actor, document, source.name)
    if source:
        about = {"code": source.code, "title": source.title, "sector": source.sector}
        return _create(actor, BLANK | about, source.code)
    return _create(actor, BLANK, "")


def import_draft(actor: Membership, upload: "File[Any]") -> Draft:
    require_editor(actor)
    return _create(actor, files.read_file(upload), "a file")


@transaction.atomic
def _create(actor: Membership, document: Mapping[str, Any], source: str) -> Draft:
    require_editor(actor)
    keyed = {name: [entry | {"key": str(uuid4())} for entry in document.get(name, ())] for name in SECTIONS}
    draft = Draft.objects.create(owner=actor.organisation, document={**document, **keyed}, changed_by=actor)
    _record(actor, draft, "started", source=source)
    return draft


@transaction.atomic
def save_particulars(
    actor: Membership, draft_id: UUID, particulars: Mapping[str, Any], *, seen: str
) -> Draft:
    draft = visible_draft(actor, draft_id, lock=True)
    if seen != token_of(particulars_of(draft.document)):
        raise Stale(_("The draft"))
    lists = {name: entries_of(draft, section) for name, section in SECTIONS.items()}
    draft.document = {"format": FORMAT, **particulars, **lists}
    return _save(actor, draft)


@transaction.atomic
def save_entry(
    actor: Membership,
    draft_id: UUID,
    section: Section,
    key: UUID,
    entry: Entry,
    *,
    seen: str,
    position: int | None = None,
) -> Draft:
    """Adds it, unless the draft has that key. `position` counts from 1."""
    draft = visible_draft(actor, draft_id, lock=True)
    entries, held = entries_of(draft, section), entry_of(draft, section, key)
    if held is None and seen != NEW:
        raise Refused(_("This was removed after you opened the page. Save it again to put it back."))
    if seen != token_of(held):
        raise Stale(section.name_of(held or {}))
    if held is None and len(entries) >= section.most:
        message = _("A methodology has at most {most} of these. Remove one first.")
        raise Refused(message.format(most=section.most))
    index = entries.index(held) if held else len(entries)
    del entries[index : index + 1]
    entries.insert(position - 1 if position else index, entry | {"key": str(key)})
    if len(canonical(as_file(draft))) > MAX_BYTES:
        message = _("With this, the methodology would be over {most} MB. Shorten it, or remove an example.")
        raise Refused(message.format(most=MAX_MEGABYTES))
    return _save(actor, draft)


@transaction.atomic
def remove_entry(actor: Membership, draft_id: UUID, section: Section, key: UUID, *, seen: str) -> Draft:
    draft = visible_draft(actor, draft_id, lock=True)
    if (held := entry_of(draft, section, key)) is None:
        return draft
    if seen != token_of(held):
        raise Stale(section.name_of(held))
    entries_of(draft, section).remove(held)
    return _save(actor, draft)


def text_token(draft: Draft) -> str:
    return str(draft.text_id or NEW)


@transaction.atomic
def set_text(actor: Membership, draft_id: UUID, upload: "File[Any] | None", *, seen: str) -> Draft:
    """Attaches the official text, or with no file removes it."""
    draft = visible_draft(actor, draft_id, lock=True)
    if seen != text_token(draft):
        raise Stale(_("The official text"))
    draft.text = None if upload is None else add_evidence(actor, upload, Evidence.Kind.OTHER)
    return _save(actor, draft)


def unchanged_draft(actor: Membership, draft_id: UUID, seen: str) -> Draft:
    """Locked until the transaction ends."""
    draft = visible_draft(actor, draft_id, lock=True)
    if seen != str(draft.revision):
        raise Stale(_("The draft"))
    return draft


@transaction.atomic
def discard_draft(actor: Membership, draft_id: UUID, *, seen: str) -> None:
    draft = unchanged_draft(actor, draft_id, seen)
    _record(actor, draft, "discarded")
    draft.delete()


def _save(actor: Membership, draft: Draft) -> Draft:
    draft.revision += 1
    draft.changed_at, draft.changed_by = timezone.now(), actor
    draft.save()
    return draft


def _record(actor: Membership, draft: Draft, event: str, **details: str) -> None:
    about = {"draft": str(draft.id), "name": draft.name, **details}
    log.record(actor.organisation_id, f"methodology_draft.{event}", by=actor.signature, **about)
