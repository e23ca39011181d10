"""Which bytes of a PDF its signatures answer for."""

from asn1crypto import cms, parser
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
    contents = signature.pkcs7_content
    written = contents[: parser.peek(contents)].hex()
    expected = f"<{written.ljust(2 * len(contents), '0')}>".encode()
    return start == 0 and pdf[hole_start:hole_end] in (expected, expected.upper())


def has_our_envelope(signature: EmbeddedPdfSignature) -> bool:
    """These parts are not signed, and validators ignore a change to them. Other tools fill them otherwise."""
    signed_data = cms.ContentInfo.load(signature.pkcs7_content)["content"]
    (signer,) = signed_data["signer_infos"]
    digests = signed_data["digest_algorithms"].native
    versions = {signed_data["version"].native, signer["version"].native}
    envelope = cms.ContentInfo({"content_type": "signed_data", "content": signed_data})
    return bool(
        versions == {"v1"}
        and digests == [signer["digest_algorithm"].native]
        and signer["sid"].chosen["issuer"].dump() == signature.signer_cert.issuer.dump()
        and signature.pkcs7_content.startswith(envelope.dump())
    )


def follows_directly(later: EmbeddedPdfSignature, earlier: EmbeddedPdfSignature, pdf: bytes) -> bool:
    """Whether the update that holds `later` begins where the bytes that `earlier` signed end."""
    revision = later.signed_revision
    if revision != earlier.signed_revision + 1:
        return False
    xrefs = later.reader.xrefs
    places = (xrefs.get_historical_ref(ref, revision) for ref in xrefs.explicit_refs_in_revision(revision))
    first_object = min(place for place in places if isinstance(place, int))
    return not pdf[signed_length(earlier) : first_object].strip()
