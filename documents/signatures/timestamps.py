"""RFC 3161 timestamps: asking for one, and judging one."""

import asyncio
from collections.abc import Callable, Sequence
from datetime import datetime

from asn1crypto import cms
from asn1crypto.x509 import Certificate
from pyhanko.sign.timestamps import HTTPTimeStamper
from pyhanko.sign.validation import generic_cms
from pyhanko.sign.validation.pdf_embedded import EmbeddedPdfSignature
from pyhanko.sign.validation.status import TimestampSignatureStatus

from documents.errors import InvalidReport, SigningError
from documents.pdf.fields import TITLES
from documents.signatures.threads import in_own_thread
from documents.signatures.trust import offline

TIMEOUT_SECONDS = 5  # for each of two requests: pyHanko first asks for a sample, to learn its size


class TimestampAuthority(HTTPTimeStamper):
    def __init__(self, url: str) -> None:
        super().__init__(url, timeout=TIMEOUT_SECONDS)

    async def async_timestamp(self, message_digest: bytes, md_algorithm: str) -> cms.ContentInfo:
        try:
            token = await super().async_timestamp(message_digest, md_algorithm)
            status = await _status(token["content"], (), lambda _: message_digest)
        except Exception as error:  # The network and the ASN.1 parser raise many kinds.
            raise SigningError(
                "The timestamp authority did not answer, or refused. Nothing was signed. Try again later."
            ) from error
        if not (status.intact and status.valid):
            raise SigningError("The timestamp authority sent a faulty timestamp. Nothing was signed.")
        return token


def trusted_time(signature: EmbeddedPdfSignature, roots: Sequence[Certificate]) -> datetime | None:
    """When an authority under these roots saw the signature. Another authority's word is passed over."""
    imprint = generic_cms.message_imprint_checker(signature.signer_info)
    tokens = list(generic_cms.extract_tst_data_iter(signature.signer_info, signed=False))

    async def judge() -> list[TimestampSignatureStatus]:
        return [await _status(token, roots, imprint) for token in tokens]

    statuses = in_own_thread(lambda: asyncio.run(judge())) if tokens else []
    if not all(status.intact and status.valid for status in statuses):
        raise InvalidReport(
            f"The timestamp on the {TITLES[signature.field_name]}'s signature has been altered."
        )
    return min((status.timestamp for status in statuses if status.trusted), default=None)


async def _status(
    token: cms.SignedData, roots: Sequence[Certificate], imprint: Callable[[str], bytes]
) -> TimestampSignatureStatus:
    # The authority's certificate expires too, so it is judged at the time that it states.
    stated = token["encap_content_info"]["content"].parsed["gen_time"].native
    found = await generic_cms.validate_tst_signed_data(token, offline(roots, stated), imprint)
    return TimestampSignatureStatus(**found)
