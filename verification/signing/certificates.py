"""A signer's own certificate, for signing with a key that never reaches this server."""

from django.db import transaction

from accounts.models import Kind, Membership, Role
from accounts.services import require
from audit import log
from common.errors import Refused
from phrases import _
from verification.models import OwnCertificate
from verification.signing.roots import further_roots


def require_signer(actor: Membership) -> None:
    require(
        actor, Kind.ACVA, Role.LEAD_VERIFIER, Role.TECHNICAL_REVIEWER, to=_("record a signing certificate")
    )


@transaction.atomic
def record_certificate(actor: Membership, content: bytes) -> None:
    # Only those who need it pay for loading pyHanko.
    from documents.errors import CertificateError
    from documents.own_signers.own_certificates import read_certificate
    from documents.signatures.attestation import same_key

    require_signer(actor)
    try:
        found = read_certificate(content, further_roots())
    except CertificateError as error:
        raise Refused(str(error), field="certificate") from error
    colleagues = OwnCertificate.objects.filter(member__organisation=actor.organisation).exclude(member=actor)
    if any(same_key(found.pem, other.pem) for other in colleagues):
        raise Refused(
            _("A colleague has recorded this key. Each signer needs their own."), field="certificate"
        )
    held = {name: getattr(found, name) for name in ("pem", "subject", "issuer", "sha256", "valid_to")}
    OwnCertificate.objects.update_or_create(member=actor, defaults=held)
    log.record(actor.organisation_id, "certificate.recorded", by=actor.signature, sha256=found.sha256)


@transaction.atomic
def forget_certificate(actor: Membership) -> None:
    """Reports that already name it stay valid."""
    require_signer(actor)
    if OwnCertificate.objects.filter(member=actor).delete()[0]:
        log.record(actor.organisation_id, "certificate.forgotten", by=actor.signature)
