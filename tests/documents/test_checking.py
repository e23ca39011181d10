import random
from datetime import datetime, timedelta
from io import BytesIO

import pytest
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign.signers import PdfSignatureMetadata, sign_pdf

from documents import clock
from documents.checks.report import check_report
from documents.errors import TrustError
from documents.pdf.embedded import Attachment
from documents.pdf.fields import LEAD_VERIFIER, TECHNICAL_REVIEWER
from documents.pdf.rendering import render_report
from documents.signatures import certificates, signing
from documents.signatures.certificates import Grant, create_root
from documents.signatures.threads import in_own_thread
from tests.documents import reports
from tests.documents.reports import PASSPHRASE, reviewed, signed, signed_as, signed_by_both, trust, unsigned


def problems_of(pdf):
    verdict = check_report(pdf, trust())
    assert (verdict.valid, verdict.credits) == (False, None)
    return " ".join(verdict.problems)


def updated(pdf, change):
    """A well-formed incremental update."""
    writer, output = IncrementalPdfFileWriter(BytesIO(pdf)), BytesIO()
    change(writer)
    writer.write(output)
    return output.getvalue()


def retitle(writer):
    writer.document_meta.title = "Another title"
    writer.update_root()


def overprint(writer):
    writer.add_stream_to_page(0, writer.add_object(generic.StreamObject(stream_data=b"0 0 500 800 re f")))


def swap_results(writer):
    files = writer.root["/Names"]["/EmbeddedFiles"]["/Names"][-1].get_object()["/EF"]
    files["/F"] = writer.add_object(generic.StreamObject(stream_data=b'{"credits": 9999}'))
    writer.update_container(files)


def force_signature(pdf, field, *, issued_for=None, change=None):
    """Signs under the trusted root with none of the refusals of `sign`."""
    grant = Grant(reports.SIGNERS[LEAD_VERIFIER], issued_for or field, clock.now())
    signer = signing._one_time_signer(grant, reports.root(), PASSPHRASE)
    writer = IncrementalPdfFileWriter(BytesIO(pdf))
    if change:
        change(writer)
    return in_own_thread(lambda: sign_pdf(writer, PdfSignatureMetadata(field), signer)).getvalue()


def test_a_signed_report_is_valid():
    verdict = check_report(signed(), trust())
    assert (verdict.valid, verdict.credits, verdict.problems) == (True, reports.CREDITS, [])
    assert [
        (each["field"], each["name"], each["role"], each["organisation"]) for each in verdict.signers
    ] == [(field, signer.name, signer.role, signer.organisation) for field, signer in reports.SIGNERS.items()]
    assert datetime.fromisoformat(verdict.signers[0]["signed_at"]).utcoffset() == timedelta(hours=5.5)


def test_the_trust_file_may_hold_several_roots_of_one_name():
    newer = create_root("Test root", passphrase=PASSPHRASE)
    pdf = signed_as(LEAD_VERIFIER, reviewed(), under=newer)
    assert check_report(pdf, newer.certificate_pem.encode() + trust()).valid


def test_it_stays_valid_after_every_certificate_has_expired(monkeypatch):
    then = clock.now() - timedelta(days=1000)
    with monkeypatch.context() as past:
        past.setattr(clock, "now", lambda: then)
        past.setattr(certificates, "ROOT_LIFETIME", timedelta(days=30))
        old = create_root("Old root", passphrase=PASSPHRASE)
        pdf = signed_by_both(unsigned(), under=old)
    verdict = check_report(pdf, old.certificate_pem.encode())
    assert verdict.valid
    assert verdict.signers[0]["signed_at"] == then.isoformat()


@pytest.mark.parametrize(
    ("pdf", "words"),
    [
        (lambda: b"", "not a PDF"),
        (lambda: b"Date,kWh\n", "not a PDF"),
        (lambda: signed()[:-300], "cut short"),
        (lambda: signed()[:-1], "shorter"),
        (unsigned, "not signed"),
        (reviewed, "lead verifier's signature is missing"),
        (lambda: signed().replace(b"%PDF-1.7", b"%PDF-1.6"), "has been altered"),
        (lambda: signed() + b"\n", "after the lead verifier"),
        # A long run of zeros is the signature's padding; the file's random id may end in a short one.
        (lambda: b"0000000001>".join(signed().rsplit(b"0000000000>", 1)), "signature has been altered"),
        (lambda: b"020103310F".join(signed().rsplit(b"020101310F", 1)), "signature has been altered"),
    ],
)
def test_damaged_and_unfinished_reports(pdf, words):
    assert words in problems_of(pdf())


@pytest.mark.parametrize("change", [retitle, overprint, swap_results])
def test_no_update_is_allowed_after_or_between_the_signatures(change):
    assert "after the lead verifier" in problems_of(updated(signed(), change))
    assert "between" in problems_of(force_signature(updated(reviewed(), change), LEAD_VERIFIER))


def test_raw_bytes_between_the_signatures():
    assert "between" in problems_of(force_signature(reviewed() + b"% a comment\n", LEAD_VERIFIER))


@pytest.mark.parametrize("change", [overprint, swap_results])
def test_a_change_made_along_with_the_second_signature(change):
    pdf = force_signature(reviewed(), LEAD_VERIFIER, change=change)
    assert "changed after the technical reviewer" in problems_of(pdf)


def test_another_root_of_the_same_name_is_not_trusted_and_its_signers_are_not_named():
    other = create_root("Test root", passphrase=PASSPHRASE)
    one = signed_as(LEAD_VERIFIER, reviewed(), under=other)
    both = signed_by_both(unsigned(), under=other)
    assert problems_of(one).count("not issued by a root") == 1
    assert problems_of(both).count("not issued by a root") == 2
    assert check_report(both, trust()).signers == []


def test_a_certificate_is_good_for_one_field_only():
    pdf = force_signature(reviewed(), LEAD_VERIFIER, issued_for=TECHNICAL_REVIEWER)
    assert "not issued for that signature" in problems_of(pdf)


def test_signatures_out_of_order():
    pdf = force_signature(force_signature(unsigned(), LEAD_VERIFIER), TECHNICAL_REVIEWER)
    assert "out of order" in problems_of(pdf)


def test_a_third_signature():
    assert "other signatures" in problems_of(force_signature(signed(), "Witness"))


@pytest.mark.parametrize("results", [None, b"[]", b'{"credits": "12"}'])
def test_a_report_must_state_its_credits(results):
    attachments = [Attachment("results.json", results, "")] if results else []
    assert "results.json" in problems_of(signed_by_both(render_report(reports.HTML, attachments)))


@pytest.mark.parametrize("pem", [b"", b"-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----\n"])
def test_an_unusable_trust_file_raises(pem):
    with pytest.raises(TrustError):
        check_report(signed(), pem)


def test_random_damage_is_rejected_quietly(caplog, capsys):
    chance, original = random.Random(3), signed()
    for _ in range(60):
        at = chance.randrange(len(original))
        end = chance.choice([at, at + 1, at + 40])
        assert problems_of(original[:at] + bytes([original[at] ^ 0x11]) + original[end:])
    assert not caplog.records
    assert capsys.readouterr() == ("", "")
