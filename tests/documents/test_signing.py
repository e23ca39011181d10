import asyncio
import shutil
import subprocess

import pytest

from documents.checks.report import check_report
from documents.errors import SigningError
from documents.names import Signer
from documents.pdf.fields import LEAD_VERIFIER, TECHNICAL_REVIEWER
from documents.signatures.certificates import Root, create_root
from documents.signatures.signing import sign
from documents.signatures.threads import in_own_thread
from tests.documents import reports
from tests.documents.reports import reviewed, root, signed, signed_as, trust, unsigned


@pytest.fixture
def poppler(tmp_path):
    def poppler(tool, pdf, *arguments):
        if not shutil.which(tool):
            pytest.skip(f"{tool} is not installed: it comes with poppler-utils")
        path = tmp_path / "report.pdf"
        path.write_bytes(pdf)
        return subprocess.run([tool, path, *arguments], capture_output=True, text=True, check=False).stdout

    return poppler


def test_each_signature_is_appended():
    assert signed().startswith(reviewed())
    assert reviewed().startswith(unsigned())


def test_pdfsig_sees_two_valid_pades_signatures(poppler):
    output = poppler("pdfsig", signed())
    assert output.count("Signature is Valid") == output.count("ETSI.CAdES.detached") == 2
    assert "Total document signed" in output


def test_the_stamp_says_who_signed_and_when(poppler):
    text = poppler("pdftotext", signed(), "-")
    for words in ("Reviewer One", "Technical reviewer", "Verifier One", reports.AGENCY, " IST"):
        assert words in text


@pytest.mark.parametrize(
    "name",
    [
        "प्रमुख सत्यापनकर्ता क्षेत्रीय कार्यालय",
        "Long name " * 40 + "end",
        "<b>₹ (x) %(ts)s {a} \\",
        "Lead جائزہ 😀",
        "😀",
    ],
    ids=["hindi", "long", "markup", "mixed scripts", "emoji"],
)
def test_any_name_survives_whole_and_is_set_in_embedded_fonts(name, poppler):
    pdf = signed_as(LEAD_VERIFIER, reviewed(), signer=Signer(name, name, "Lead verifier"))
    verdict = check_report(pdf, trust())
    assert verdict.valid
    assert verdict.signers[1]["name"] == verdict.signers[1]["organisation"] == name
    assert poppler("pdftotext", pdf, "-").count(" IST") == 2
    assert {font.split()[-5] for font in poppler("pdffonts", pdf).splitlines()[2:]} == {"yes"}


def test_markup_in_a_name_stays_text_and_control_codes_go(poppler):
    pdf = signed_as(LEAD_VERIFIER, reviewed(), signer=Signer("<i>Lead</i>\n\x1b\u202eone", "Agency", "Lead"))
    assert "<i>Lead</i> one" in poppler("pdftotext", pdf, "-")
    assert check_report(pdf, trust()).signers[1]["name"] == "<i>Lead</i> one"


@pytest.mark.parametrize(
    ("field", "pdf", "words"),
    [
        (LEAD_VERIFIER, unsigned, "must sign before"),
        (TECHNICAL_REVIEWER, reviewed, "already signed"),
        (LEAD_VERIFIER, signed, "already signed"),
        (LEAD_VERIFIER, lambda: reviewed() + b"\n", "added to"),
        ("Witness", unsigned, "no signature field"),
        (TECHNICAL_REVIEWER, lambda: b"not a PDF", "not a readable PDF"),
    ],
)
def test_signing_out_of_turn_is_refused(field, pdf, words):
    with pytest.raises(SigningError, match=words):
        signed_as(field, pdf(), signer=reports.SIGNERS[LEAD_VERIFIER])


def test_the_roots_key_needs_its_passphrase():
    assert "ENCRYPTED PRIVATE KEY" in root().key_pem
    assert "PRIVATE KEY" not in repr(root())
    with pytest.raises(SigningError, match="passphrase"):
        sign(reviewed(), field=LEAD_VERIFIER, signer=Signer("A", "B", "C"), root=root(), passphrase=b"wrong")


def test_a_root_with_the_wrong_key_cannot_sign():
    other = create_root("Other root", passphrase=reports.PASSPHRASE)
    with pytest.raises(SigningError, match="does not belong"):
        signed_as(LEAD_VERIFIER, reviewed(), under=Root(root().certificate_pem, other.key_pem))


def test_signing_and_checking_work_beside_a_running_event_loop():
    async def sign_and_check():
        return check_report(signed_as(LEAD_VERIFIER, reviewed()), trust())

    assert in_own_thread(lambda: asyncio.run(sign_and_check())).valid
