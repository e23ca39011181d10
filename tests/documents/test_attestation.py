"""A trusted outside authority certifies anybody, so its word alone must never make a report valid."""

import json
from dataclasses import replace

import pytest
from cryptography import x509
from cryptography.hazmat.primitives.serialization import BestAvailableEncryption, Encoding, PrivateFormat

from documents import clock
from documents.checks.report import check_report
from documents.errors import SigningError, TrustError
from documents.own_signers.added_signature import check_added_signature
from documents.pdf.embedded import Attachment
from documents.pdf.fields import LEAD_VERIFIER, TECHNICAL_REVIEWER
from documents.pdf.rendering import render_report
from documents.signatures.certificates import INSTANCE_OID, Root
from documents.signatures.trust import trust_file
from tests.documents import outside, reports
from tests.documents.outside import (
    HOLDERS,
    ISSUER,
    ROOT,
    attestation,
    attested,
    certify,
    rendered_with,
    tool_signs,
)
from tests.documents.test_checking import overprint

STRANGERS = {field: certify("A stranger", ROOT) for field in HOLDERS}


def as_root(holder):
    locked = BestAvailableEncryption(reports.PASSPHRASE)
    return Root(
        holder.pem.decode(), holder.key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, locked).decode()
    )


def signed_by(holders, pdf, **options):
    for field, holder in holders.items():
        pdf = tool_signs(pdf, field, holder, **options)
    return pdf


def refusal(pdf, trust=None):
    verdict = check_report(pdf, trust or outside.trust())
    assert (verdict.valid, verdict.signers) == (False, [])
    return " ".join(verdict.problems)


@pytest.mark.parametrize("pdf", [reports.unsigned, attested])
def test_strangers_with_trusted_certificates_cannot_sign(pdf):
    assert refusal(signed_by(STRANGERS, pdf())).count("does not vouch") == 2


def test_an_outside_root_cannot_issue_one_time_certificates_or_attest():
    assert "does not vouch" in refusal(reports.signed_by_both(reports.unsigned(), under=as_root(ROOT)))
    pdf = rendered_with(attestation(STRANGERS, under=as_root(ROOT)))
    assert "not issued by an instance's root" in refusal(signed_by(STRANGERS, pdf))


def test_an_outside_root_cannot_pose_as_an_instances():
    marked = outside.authority("Marked", extensions=[x509.UnrecognizedExtension(INSTANCE_OID, b"\x05\x00")])
    for root in (marked.pem, outside.authority("Satyapan signing root").pem, reports.trust()):
        with pytest.raises(TrustError, match="further root"):
            trust_file(reports.root().certificate_pem, ROOT.pem + root)


def test_an_instances_root_without_the_mark_is_still_its_own():
    old = outside.authority("Satyapan signing root")
    assert check_report(reports.signed_by_both(reports.unsigned(), under=as_root(old)), old.pem).valid


def test_an_attestation_cannot_be_edited_or_moved_to_other_figures():
    genuine = attestation(HOLDERS)
    edited = json.loads(genuine.content) | {
        "statement": json.loads(attestation(STRANGERS).content)["statement"]
    }
    pdf = rendered_with(replace(genuine, content=json.dumps(edited).encode()))
    assert "not issued by an instance's root" in refusal(signed_by(STRANGERS, pdf))
    pdf = render_report(reports.HTML, [genuine, Attachment("results.json", b'{"credits": 9999}', "")])
    assert "attachments are not those" in refusal(signed_by(HOLDERS, pdf))


def test_a_certificate_serves_one_field_and_a_key_one_signer():
    swapped = dict(zip(HOLDERS, reversed(HOLDERS.values()), strict=True))
    assert refusal(signed_by(swapped, attested()))
    twin = certify("Another name", ISSUER, key=HOLDERS[TECHNICAL_REVIEWER].key)
    with pytest.raises(SigningError, match="cannot share"):
        attestation(HOLDERS | {LEAD_VERIFIER: twin})


def test_own_certificates_need_both_kinds_of_root():
    pdf = signed_by(HOLDERS, attested())
    assert "does not lead to a trusted root" in refusal(pdf, reports.trust())
    assert "instance's root" in refusal(pdf, ROOT.pem)


def test_a_change_made_along_with_the_first_signature_is_found_offline():
    pdf = tool_signs(tool_signs(attested(), TECHNICAL_REVIEWER, change=overprint), LEAD_VERIFIER)
    assert "reviewer's signature also changes" in check_report(pdf, outside.trust()).problems[0]


def test_pinned_signers_may_still_use_the_instances_certificate():
    assert check_report(reports.signed_by_both(attested()), reports.trust()).valid


def test_an_own_certificate_is_judged_at_its_timestamp_or_else_when_it_was_attested(monkeypatch):
    root = outside.authority("Expired root", days=(-900, -100))
    holders = {field: certify(field, root, days=(-800, -400)) for field in HOLDERS}
    then = outside.days_from_now(-500)
    with monkeypatch.context() as past:
        past.setattr(clock, "now", lambda: then)
        instance = reports.create_root("Old root", passphrase=reports.PASSPHRASE)
        pdf = rendered_with(attestation(holders, under=instance))
    trust = trust_file(instance.certificate_pem, root.pem).encode()

    def stamped(day):
        stamper = outside.stamper(root, at=outside.days_from_now(day), days=(-800, -200))
        return signed_by(holders, pdf, timestamper=stamper)

    assert check_report(signed_by(holders, pdf), trust).problems == []
    assert [each["timestamped"] for each in check_report(stamped(-450), trust).signers] == [True, True]
    assert "was not valid on" in refusal(stamped(-300), trust)
    field, holder = TECHNICAL_REVIEWER, holders[TECHNICAL_REVIEWER]
    with pytest.raises(SigningError, match="has expired"):
        after = tool_signs(pdf, field, holder)
        check_added_signature(
            pdf, after, field=field, certificate_pem=holder.pem.decode(), further_roots_pem=root.pem
        )
