"""A new signing root, and a new secret."""

import pytest
from allauth.mfa.models import Authenticator
from django.db import transaction

from accounts import mail
from accounts.reencryption import reencrypt_under
from accounts.sign_in import authenticators
from documents.checks.report import check_report
from documents.pdf.fields import TECHNICAL_REVIEWER
from evidence.store import read_blob
from tests.documents import outside
from tests.registry.credited import accepted, submitted
from verification.models import Report, SigningRoot
from verification.reports.html import report_html
from verification.signing import certificates, roots, rotation, signing_steps

pytestmark = pytest.mark.usefixtures("plain_reports")


def verifies(report, trust):
    return check_report(read_blob(report.pdf), trust.encode()).valid


def with_keys():
    rotation.erase_retired_keys()
    return list(SigningRoot.objects.exclude(key="").values_list("generation", flat=True))


@pytest.mark.long
def test_old_and_new_reports_verify_and_the_retired_key_is_erased(pumps):
    old, first = accepted(pumps).reports.get(), roots.current_root()
    second = rotation.rotate_root()
    assert not SigningRoot.objects.get(id=first.id).key
    new = pumps.verify(submitted(pumps, 5))
    assert verifies(old, roots.trust_pem()) and verifies(new, roots.trust_pem())
    assert verifies(new, second.certificate) and not verifies(new, first.certificate)
    assert roots.root_fingerprint(second) in report_html(new)


def test_a_half_signed_report_is_finished_under_the_root_that_it_prints(pumps, in_review):
    pumps.approve_rest(in_review)
    report, first = pumps.sign(pumps.prepare_report(in_review), "technical_reviewer"), roots.current_root()
    rotation.rotate_root()
    rotation.rotate_root()
    assert with_keys() == [1, 3] and list(rotation.unfinished_under_retired_roots()) == [report]
    report = pumps.sign(report, "lead_verifier")
    assert verifies(report, first.certificate) and verifies(report, roots.trust_pem())
    assert roots.root_fingerprint(first) in report_html(report)
    assert with_keys() == [3]


def test_a_report_that_is_taken_back_frees_the_key_and_takes_the_new_root(pumps, in_review):
    pumps.approve_rest(in_review)
    pumps.prepare_report(in_review)
    second = rotation.rotate_root()
    pumps.move(pumps.acva["lead_verifier"], in_review, "recall", "The root was rotated.")
    assert with_keys() == [2]
    assert verifies(pumps.sign(pumps.prepare_report(in_review)), second.certificate)


def test_a_retired_roots_word_for_a_signers_own_certificate_still_holds(pumps, in_review, settings, tmp_path):
    settings.FURTHER_ROOTS = tmp_path / "roots.pem"
    settings.FURTHER_ROOTS.write_bytes(outside.ROOT.pem)
    holder, reviewer = outside.HOLDERS[TECHNICAL_REVIEWER], pumps.acva["technical_reviewer"]
    certificates.record_certificate(reviewer, outside.chain(holder).encode())
    pumps.approve_rest(in_review)
    report = pumps.prepare_report(in_review)
    rotation.rotate_root()
    signed = outside.tool_signs(read_blob(report.pdf), TECHNICAL_REVIEWER, holder)
    signing_steps.add_own_signature(reviewer, report.id, signed, seen=report.pdf.sha256)
    assert verifies(pumps.sign(Report.objects.get(), "lead_verifier"), roots.trust_pem())


def test_under_a_new_secret_reports_are_signed_codes_are_known_and_mail_goes(
    pumps, in_review, settings, mailbox
):
    pumps.approve_rest(in_review)
    report, user = pumps.prepare_report(in_review), pumps.preparer.user
    rotation.rotate_root()
    codes = authenticators.set_up(user, "JBSWY3DPEHPK3PXP")
    waiting = mail.enqueue(user.email, "Waiting", "Sealed until it is sent.")
    with transaction.atomic():
        rotation.encrypt_keys_under("a new secret")
        reencrypt_under("a new secret")
    assert not roots.secret_opens_root()
    settings.SECRET_KEY = "a new secret"
    assert roots.secret_opens_root() and verifies(pumps.sign(report), roots.trust_pem())
    assert Authenticator.objects.get(type="recovery_codes").wrap().get_unused_codes() == codes
    waiting.refresh_from_db()
    assert waiting.state == "sent"
