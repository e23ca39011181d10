"""The two kinds of trusted root: an instance's own, and those of outside certifying authorities."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime

from asn1crypto import pem
from asn1crypto.x509 import Certificate
from cryptography import x509
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.serialization import Encoding
from pyhanko_certvalidator import ValidationContext

from documents.errors import TrustError
from documents.signatures.certificates import Grant, claims_to_be_an_instance, grant_in


@dataclass(frozen=True)
class Trust:
    # These alone issue one-time certificates and attest signers.
    instance: Sequence[Certificate]
    # These alone stand behind signers' own certificates and timestamp authorities.
    further: Sequence[Certificate]

    def grant_behind(self, certificate: Certificate) -> Grant | None:
        """What a certificate grants, if an instance's root issued it. Anyone else can write the same."""
        issued = _parsed(certificate)
        for root in self.instance:
            try:
                issued.verify_directly_issued_by(_parsed(root))
            except (ValueError, TypeError, InvalidSignature):
                continue
            return grant_in(issued)
        return None


def load_trust(trust_pem: bytes) -> Trust:
    roots = load_roots(trust_pem)
    return Trust(
        instance=[root for root in roots if _is_an_instances(root)],
        further=[root for root in roots if not _is_an_instances(root)],
    )


def load_roots(trust_pem: bytes) -> list[Certificate]:
    try:
        roots = [root for root in certificates_in(trust_pem) if root.ca and root.subject.hashable]
    except (ValueError, x509.InvalidVersion) as error:
        raise TrustError("The trust file holds no readable certificate in PEM form.") from error
    if not roots:
        raise TrustError("The trust file holds no root certificate.")
    return roots


def load_further_roots(further_roots_pem: bytes) -> list[Certificate]:
    if not further_roots_pem.strip():
        return []
    trust = load_trust(further_roots_pem)
    if trust.instance:
        name = trust.instance[0].subject.human_friendly
        raise TrustError(f"A further root cannot be a Satyapan instance's, and this one says it is: {name}.")
    return list(trust.further)


def trust_file(instance_roots_pem: str, further_roots_pem: bytes) -> str:
    """The text of /trust.pem. Joining the two by hand would let an outside root pose as the instance's."""
    return instance_roots_pem + as_pem(load_further_roots(further_roots_pem))


def certificates_in(text: bytes) -> list[Certificate]:
    return [
        Certificate.load(each.public_bytes(Encoding.DER)) for each in x509.load_pem_x509_certificates(text)
    ]


def as_pem(certificates: Iterable[Certificate]) -> str:
    return "".join(pem.armor("CERTIFICATE", each.dump()).decode() for each in certificates)


def offline(
    roots: Sequence[Certificate], moment: datetime, intermediates: Sequence[Certificate] = ()
) -> ValidationContext:
    """Judges certificates as they stood at one moment, so that none lapses later."""
    return ValidationContext(
        trust_roots=list(roots), other_certs=list(intermediates), allow_fetching=False, moment=moment
    )


def _parsed(certificate: Certificate) -> x509.Certificate:
    return x509.load_der_x509_certificate(certificate.dump())


def _is_an_instances(root: Certificate) -> bool:
    try:
        return claims_to_be_an_instance(_parsed(root))
    except (ValueError, x509.DuplicateExtension):  # Some authorities' roots are malformed; ours are not.
        return False
