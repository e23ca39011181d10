"""Which bytes of a PDF its signatures answer for."""

from asn1crypto import cms
from pyhanko.sign.validation.pdf_embedded import EmbeddedPdfSignature


def signed_length(signature: EmbeddedPdfSignature) -> int:
    """How long the file was when this signature was made."""
    *_, start, length = signature.byte_range
    return int(start + length)


def skips_only_itself(signature: EmbeddedPdfSignature, pdf: bytes) -> bool:
    """A signature cannot cover the hole that it is written in, so that must hold nothing else but zeros."""
    if len(signature.byte_range) != 4:
        return False
    start, hole_start, hole_end, _ = signature.byte_range
    written = cms.ContentInfo.load(signature.pkcs7_content).dump().hex()
    expected = f"<{written.ljust(2 * len(signature.pkcs7_content), '0')}>"
    return bool(start == 0 and pdf[hole_start:hole_end].lower() == expected.encode())


def follows_directly(later: EmbeddedPdfSignature, earlier: EmbeddedPdfSignature, pdf: bytes) -> bool:
    """Whether the update that holds `later` begins where the bytes that `earlier` signed end."""
    revision = later.signed_revision
    if revision != earlier.signed_revision + 1:
        return False
    xrefs = later.reader.xrefs
    places = (xrefs.get_historical_ref(ref, revision) for ref in xrefs.explicit_refs_in_revision(revision))
    first_object = min(place for place in places if isinstance(place, int))
    return not pdf[signed_length(earlier) : first_object].strip()
