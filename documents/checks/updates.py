"""What an outside tool changed besides adding its signature.

pyHanko judges only what follows a signature, and allows filled forms and new fields. This judges the update
that holds the signature: every object that was there must stay as it was, but for those listed here.
"""

from collections.abc import Collection, Iterator
from typing import Any, cast
from xml.etree import ElementTree

from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.reader import HistoricalResolver, PdfFileReader
from pyhanko.sign.diff_analysis import (
    DEFAULT_DIFF_POLICY,
    DiffPolicy,
    DiffResult,
    ModificationLevel,
    SuspiciousModification,
)
from pyhanko.sign.fields import FieldMDPSpec, MDPPerm
from pyhanko.sign.validation.pdf_embedded import EmbeddedPdfSignature

from documents.pdf.embedded import unpacked
from documents.pdf.fields import SIGNING_ORDER

# What signing tools rewrite. None of it is drawn on a page outside the signature's own box.
FREE_IN_CATALOGUE = ("/Metadata", "/DSS", "/Extensions", "/Version", "/AcroForm")
FREE_IN_FORM = ("/SigFlags", "/DA", "/DR")
FREE_IN_FIELD = ("/V", "/AP", "/AS", "/MK", "/DA", "/M", "/Lock", "/F", "/Ff")
PRINTED, LOCKED, READ_ONLY = 4, 128, 1
KEPT_IN_INFO = ("/Title", "/Author", "/Subject", "/Keywords")
KEPT_IN_METADATA = (
    "{http://purl.org/dc/elements/1.1/}title",
    "{http://www.aiim.org/pdfa/ns/id/}part",
    "{http://www.aiim.org/pdfa/ns/id/}conformance",
)
MOST_METADATA_BYTES = 1024 * 1024
ROUNDING = 0.01  # in points: tools write a page's size again with fewer places


def other_change(signature: EmbeddedPdfSignature) -> str | None:
    """The first thing found, in words that follow "also", or None if the update only signs."""
    return next(_changes(signature), None)


class ReportPolicy(DiffPolicy):
    """pyHanko's judgement, except that the next signature may bring along what desktop tools add."""

    def apply(self, *arguments: Any, **options: Any) -> DiffResult:
        return DEFAULT_DIFF_POLICY.apply(*arguments, **options)

    def review_file(
        self,
        reader: PdfFileReader,
        base_revision: int | HistoricalResolver,
        field_mdp_spec: FieldMDPSpec | None = None,
        doc_mdp: MDPPerm | None = None,
    ) -> DiffResult | SuspiciousModification:
        found = DEFAULT_DIFF_POLICY.review_file(reader, base_revision, field_mdp_spec, doc_mdp)
        last, newest = reader.embedded_signatures[-1], reader.xrefs.total_revisions - 1
        is_next = last.signed_revision == newest and base_revision == newest - 1
        if isinstance(found, DiffResult) or not is_next or last.field_name not in SIGNING_ORDER:
            return found
        return found if other_change(last) else DiffResult(ModificationLevel.FORM_FILLING, {last.field_name})


def _changes(signature: EmbeddedPdfSignature) -> Iterator[str]:
    reader, revision = signature.reader, signature.signed_revision
    old, new = (reader.get_historical_resolver(number) for number in (revision - 1, revision))
    if "/Perms" in new.root:
        yield "certifies the document, where it should only sign it"
    if _locks_a_later_field(signature):
        yield "locks the document against the next signature"
    if old.root_ref.idnum != new.root_ref.idnum or not _same_but(old.root, new.root, FREE_IN_CATALOGUE):
        yield "changes the document's pages, attachments or settings"
    if not _same_but(old.root["/AcroForm"], new.root["/AcroForm"], FREE_IN_FORM):
        yield "adds or changes a form field"
    field = cast(generic.Reference, signature.sig_field.get_container_ref())
    if not _only_signed(old(field), new(field)):
        yield "moves, hides or changes the signature field"
    if _description(old) != _description(new):
        yield "changes the document's title or properties"
    judged = {old.root_ref.idnum, field.idnum, *_replaceable(old), *_blank_appearance(old, field)}
    # A number used again, with a new generation, would hide the object that had it.
    if any(
        ref.generation or (ref.idnum not in judged and _was_changed(ref, old, new))
        for ref in _touched(signature)
    ):
        yield "changes a page, a comment, an attachment or another field"


def _touched(signature: EmbeddedPdfSignature) -> set[generic.Reference]:
    xrefs, revision = signature.reader.xrefs, signature.signed_revision
    return xrefs.explicit_refs_in_revision(revision) | xrefs.refs_freed_in_revision(revision)


def _was_changed(ref: generic.Reference, old: HistoricalResolver, new: HistoricalResolver) -> bool:
    xrefs = old.reader.xrefs
    if xrefs.get_historical_ref(ref, old.revision) is None:
        return False
    return xrefs.get_historical_ref(ref, new.revision) is None or not _same(old(ref), new(ref))


def _replaceable(old: HistoricalResolver) -> Iterator[int]:
    """The first signer could point a free key at a page, to let the second overwrite it."""
    reader, rendered = old.reader, _as_rendered(old.reader)
    as_rendered = {ref.idnum for ref in _free_references(rendered)}
    for ref in _free_references(old):
        is_added = reader.xrefs.get_historical_ref(ref, rendered.revision) is None
        if ref.idnum in as_rendered or (is_added and isinstance(old(ref), dict)):
            yield ref.idnum


def _blank_appearance(old: HistoricalResolver, field: generic.Reference) -> Iterator[int]:
    """Some tools draw over the empty box's appearance, and do not add a new one."""
    rendered: Any = _as_rendered(old.reader)(field)
    if "/AP" in rendered:
        yield rendered["/AP"].raw_get("/N").idnum


def _as_rendered(reader: PdfFileReader) -> HistoricalResolver:
    return reader.get_historical_resolver(reader.embedded_signatures[0].signed_revision - 1)


def _free_references(revision: HistoricalResolver) -> Iterator[generic.Reference]:
    values = [_raw(revision.trailer_view, "/Info"), *(_raw(revision.root, key) for key in FREE_IN_CATALOGUE)]
    return (value.reference for value in values if isinstance(value, generic.IndirectObject))


def _only_signed(old: Any, new: Any) -> bool:
    return (
        "/V" not in old
        and _same_but(old, new, FREE_IN_FIELD)
        and new.get("/F") in (PRINTED, PRINTED | LOCKED)
        and new.get("/Ff", 0) in (0, READ_ONLY)
    )


def _locks_a_later_field(signature: EmbeddedPdfSignature) -> bool:
    later = SIGNING_ORDER[SIGNING_ORDER.index(signature.field_name) + 1 :]
    locks, levels = [signature.fieldmdp], [signature.docmdp_level]
    if "/Lock" in signature.sig_field:
        lock = signature.sig_field["/Lock"]
        locks.append(FieldMDPSpec.from_pdf_object(lock))
        levels.append(MDPPerm(lock["/P"]) if "/P" in lock else None)
    return any(
        MDPPerm.NO_CHANGES in levels or any(lock and lock.is_locked(field) for lock in locks)
        for field in later
    )


def _description(revision: HistoricalResolver) -> dict[str, str]:
    trailer = revision.trailer_view
    info = trailer["/Info"] if "/Info" in trailer else {}  # noqa: SIM401  (`get` leaves a reference unresolved)
    found = {key: str(info[key]) for key in KEPT_IN_INFO if key in info}
    if "/Metadata" in revision.root:
        # By reference, because pyHanko fails to fetch this key from a past revision.
        metadata = unpacked(revision(_raw(revision.root, "/Metadata").reference), MOST_METADATA_BYTES)
        for element in ElementTree.fromstring(metadata).iter():
            stated = {**element.attrib, element.tag: "".join(element.itertext()).strip()}
            found |= {name: stated[name] for name in KEPT_IN_METADATA if name in stated}
    return {name: text for name, text in found.items() if text}


def _raw(dictionary: Any, key: str) -> Any:
    return dictionary.raw_get(key) if key in dictionary else None


def _same_but(old: Any, new: Any, free: Collection[str]) -> bool:
    return all(
        _same(_raw(old, key), _raw(new, key), ROUNDING if key.endswith(("Box", "/Rect")) else 0)
        for key in {*old, *new}
        if key not in free
    )


def _same(old: Any, new: Any, within: float = 0) -> bool:
    """References are compared by number, because what they lead to is judged in its own turn."""
    if isinstance(old, generic.IndirectObject):
        return isinstance(new, generic.IndirectObject) and (old.idnum, 0) == (new.idnum, new.generation)
    if isinstance(old, list) and isinstance(new, generic.IndirectObject):  # as tools do with /Annots
        new = new.reference.get_object()
    if isinstance(old, generic.StreamObject) or isinstance(new, generic.StreamObject):
        return type(old) is type(new) and old.encoded_data == new.encoded_data and _same_but(old, new, ())
    if isinstance(old, dict):
        return isinstance(new, dict) and _same_but(old, new, ())
    if isinstance(old, list):
        return (
            isinstance(new, list)
            and len(old) == len(new)
            and all(_same(*pair, within) for pair in zip(list.__iter__(old), list.__iter__(new), strict=True))
        )
    numbers = (generic.NumberObject, generic.FloatObject)
    if isinstance(old, numbers) and isinstance(new, numbers):
        return abs(float(old) - float(new)) <= within
    return type(old) is type(new) and bool(old == new)
