"""A small report at each stage of signing, made once for all the tests that need it."""

import json
from functools import cache

from documents.names import Signer
from documents.pdf.embedded import Attachment
from documents.pdf.fields import LEAD_VERIFIER, TECHNICAL_REVIEWER
from documents.pdf.rendering import render_report
from documents.signatures.certificates import create_root
from documents.signatures.signing import sign

PASSPHRASE = b"a passphrase for tests"
CREDITS = 3852
AGENCY = "Example Verification Agency"
SIGNERS = {
    TECHNICAL_REVIEWER: Signer("Reviewer One", AGENCY, "Technical reviewer"),
    LEAD_VERIFIER: Signer("Verifier One", AGENCY, "Lead verifier"),
}
HTML = """<!doctype html><html lang="en"><title>Verification report</title>
<style>
  @page { size: A4; margin: 0 }
  body { margin: 0; font-family: "Noto Sans" }
  section { break-before: page }
  div { position: absolute; top: 50mm; width: 80mm; height: 24mm; outline: 1px solid #999 }
</style>
<h1>3,852 credits</h1>
<section>
  <div id="signature-TechnicalReviewer" style="left: 20mm"></div>
  <div id="signature-LeadVerifier" style="left: 110mm"></div>
</section>"""
ATTACHMENTS = [
    Attachment("results.json", json.dumps({"format": 1, "credits": CREDITS}).encode(), "The results"),
    Attachment("case-2025-26.json", b'{"vintage": "2025-26"}', "The case for 2025-26"),
]


@cache
def root():
    return create_root("Test root", passphrase=PASSPHRASE)


def trust():
    return root().certificate_pem.encode()


def signed_as(field, pdf, *, signer=None, under=None):
    signer = signer or SIGNERS[field]
    return sign(pdf, field=field, signer=signer, root=under or root(), passphrase=PASSPHRASE)


def signed_by_both(pdf, *, under=None):
    return signed_as(LEAD_VERIFIER, signed_as(TECHNICAL_REVIEWER, pdf, under=under), under=under)


@cache
def unsigned():
    return render_report(HTML, ATTACHMENTS)


@cache
def reviewed():
    return signed_as(TECHNICAL_REVIEWER, unsigned())


@cache
def signed():
    return signed_as(LEAD_VERIFIER, reviewed())
