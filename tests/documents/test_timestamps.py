import asyncio
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from asn1crypto import tsp

from documents.checks.report import check_report
from documents.errors import SigningError
from documents.pdf.fields import LEAD_VERIFIER
from documents.signatures import timestamps
from documents.signatures.signing import sign
from tests.documents import outside, reports


@contextmanager
def serving(answer, status=200):
    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            body = answer(tsp.TimeStampReq.load(self.rfile.read(int(self.headers["Content-Length"]))))
            if body is not None:
                self.send_response(status)
                self.send_header("Content-Type", "application/timestamp-reply")
                self.end_headers()
                self.wfile.write(body)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()


def granted(request):
    return asyncio.run(outside.stamper().async_request_tsa_response(request)).dump()


def for_other_bytes(request):
    request["message_imprint"]["hashed_message"] = bytes(32)
    return granted(request)


def stamped_by(url):
    signer, keys = reports.SIGNERS[LEAD_VERIFIER], {"root": reports.root(), "passphrase": reports.PASSPHRASE}
    return sign(reports.reviewed(), field=LEAD_VERIFIER, signer=signer, timestamp_url=url, **keys)


def test_a_timestamp_counts_only_under_a_trusted_root_and_cannot_be_altered():
    with serving(granted) as url:
        pdf = stamped_by(url)
    for trust, expected in ((outside.trust(), [False, True]), (reports.trust(), [False, False])):
        verdict = check_report(pdf, trust)
        assert (verdict.problems, [each["timestamped"] for each in verdict.signers]) == ([], expected)
    # The token comes last in the envelope, just before the padding.
    at = pdf.index(b"0" * 64, pdf.rindex(b"/Contents <")) - 10
    altered = pdf[:at] + (b"2" if pdf[at : at + 1] == b"1" else b"1") + pdf[at + 1 :]
    assert "timestamp on the lead verifier's" in check_report(altered, outside.trust()).problems[0]


@pytest.mark.parametrize(
    ("answer", "status"),
    [
        (lambda _: b"", 503),
        (lambda _: b"nonsense", 200),
        (lambda _: bytes.fromhex("30053003020102"), 200),
        (lambda _: None, 200),
        (lambda _: time.sleep(1), 200),
        (for_other_bytes, 200),
    ],
    ids=["down", "nonsense", "rejection", "hangs up", "silent", "other bytes"],
)
def test_a_failing_authority_stops_the_signature(answer, status, monkeypatch):
    monkeypatch.setattr(timestamps, "TIMEOUT_SECONDS", 0.3)
    with serving(answer, status) as url, pytest.raises(SigningError, match="timestamp authority"):
        stamped_by(url)
