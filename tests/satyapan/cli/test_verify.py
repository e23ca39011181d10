import json
import subprocess
import sys

import pytest

import calc
from documents.signatures.certificates import create_root
from satyapan.cli import main
from tests.documents import full_reports, reports


@pytest.fixture
def arguments(tmp_path):
    def arguments(pdf, trust=None):
        (tmp_path / "report.pdf").write_bytes(pdf)
        (tmp_path / "trust.pem").write_bytes(reports.trust() if trust is None else trust)
        return ["verify", str(tmp_path / "report.pdf"), "--trust", str(tmp_path / "trust.pem")]

    return arguments


def test_a_valid_report_as_json(arguments, capsys):
    assert main([*arguments(reports.signed()), "--json"]) == 0
    verdict = json.loads(capsys.readouterr().out)
    assert [signer["name"] for signer in verdict.pop("signers")] == ["Reviewer One", "Verifier One"]
    assert verdict == {"valid": True, "credits": 3852, "problems": [], "opinion": None, "recomputed": None}


def test_people_are_told_who_signed_and_what_that_does_not_prove(arguments, capsys):
    assert main(arguments(reports.signed())) == 0
    output = capsys.readouterr().out
    for words in ("Lead verifier: Verifier One", "IST", "Credits: 3,852", "whether the report still stands"):
        assert words in output


def test_people_are_told_why_a_report_is_not_valid(arguments, capsys):
    assert main(arguments(reports.reviewed())) == 1
    output = capsys.readouterr().out
    assert "lead verifier's signature is missing" in output
    assert "Credits" not in output


def test_an_unusable_trust_file_is_refused(arguments, capsys):
    assert main([*arguments(reports.signed(), trust=b"not a certificate"), "--json"]) == 2
    assert "/trust.pem" in json.loads(capsys.readouterr().out)["errors"][0]["message"]


def test_a_missing_file_is_refused(tmp_path, capsys):
    assert main(["verify", str(tmp_path / "absent.pdf"), "--trust", str(tmp_path), "--json"]) == 2
    assert "absent.pdf" in json.loads(capsys.readouterr().out)["errors"][0]["message"]


def test_a_bad_report_makes_no_noise_and_needs_no_web_stack(arguments):
    other_root = create_root("Other root", passphrase=b"other").certificate_pem.encode()
    command = [sys.executable, "-X", "importtime", "-m", "satyapan", *arguments(reports.signed(), other_root)]
    done = subprocess.run([*command, "--json"], capture_output=True, text=True, check=False)
    assert (done.returncode, json.loads(done.stdout)["valid"]) == (1, False)
    assert all(line.startswith("import time:") for line in done.stderr.splitlines())
    assert not [name for name in ("django", "celery", "weasyprint") if f" {name}" in done.stderr]


def test_the_signatures_and_the_figures_are_told_apart(arguments, capsys):
    assert main(arguments(full_reports.signed())) == 0
    output = capsys.readouterr().out
    assert "The signatures are valid" in output
    assert "The figures recompute" in output
    assert "Opinion" not in output


def test_a_wrong_figure_spoils_the_report_whatever_engine_it_names(arguments, capsys):
    assert (
        main(arguments(full_reports.signed_with(full_reports.naming("1.2.0", full_reports.overstated()))))
        == 1
    )
    assert "signatures are valid, but:\n  - Vintage second, credits: signed as" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("case", "words"),
    [
        ("meter-found-fast", "gives 2,107 credits: 77 FEWER than the report certifies"),
        ("bm-refuse-water-as-steam", "refuses a case, and so gives no credits"),
    ],
)
def test_a_genuine_report_is_told_apart_from_todays_rules(arguments, capsys, case, words):
    assert main(arguments(full_reports.signed_with(*full_reports.by_an_earlier_engine(case)))) == 0
    output = capsys.readouterr().out
    assert f"DO NOT RECOMPUTE with this engine, {calc.ENGINE_VERSION}, which {words}" in output
    assert "The report is genuine: the rules of engine 1.2.0" in output


def test_an_adverse_opinion_is_named(arguments, capsys):
    results = full_reports.results() | {"opinion": "adverse", "credits": 0}
    assert main(arguments(full_reports.signed_with(results))) == 0
    assert "Opinion: ADVERSE. The report certifies no credits.\nCredits: 0" in capsys.readouterr().out


def test_a_pack_is_known_by_its_content(arguments, capsys):
    assert main(arguments(full_reports.pack())) == 0
    assert "Documents: 3. Log entries: 4." in capsys.readouterr().out
    assert main([*arguments(full_reports.pack()[:-40]), "--json"]) == 1
    assert json.loads(capsys.readouterr().out)["problems"] == ["The pack is damaged or cut short."]
