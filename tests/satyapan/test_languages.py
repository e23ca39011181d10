"""Pages follow the browser's language where there is a catalogue. Records and the API never do."""

import re
import runpy
import shutil
import subprocess
import sys
from io import BytesIO
from pathlib import Path

import pytest
from django.apps import apps
from django.urls import reverse
from django.utils import translation

import calc
from importers.errors import FileRefused
from importers.meters import Options, read
from monitoring.workflow.tasklist import DraftPeriod
from phrases import translated
from satyapan.demo import projects
from satyapan.settings import languages
from tests.pages import client_of, send, text_of
from tests.pseudo import LANGUAGE, pseudo
from verification.reports.pdf_job import report_html

ROOT = Path(__file__).parents[2]
ACCENTED = re.compile(r"[áéíóú]|\\u00(e1|e9|ed|f3|fa)")


def browser_of(member):
    client = client_of(member)
    client.defaults["HTTP_ACCEPT_LANGUAGE"] = LANGUAGE
    return client


def test_a_language_with_no_catalogue_gets_english_throughout(client, db):
    page = client.post(reverse("account_login"), headers={"Accept-Language": "hi"}).content.decode()
    assert '<html lang="en-IN">' in page
    assert not re.search("[\u0900-\u097f]", page)


def test_only_a_compiled_catalogue_offers_its_language(tmp_path):
    for name in ("hi/LC_MESSAGES/django.mo", "ta/LC_MESSAGES/django.po"):
        (path := tmp_path / "locale" / name).parent.mkdir(parents=True)
        path.touch()
    (tmp_path / "settings").mkdir()
    settings = runpy.run_path(shutil.copy(languages.__file__, tmp_path / "settings"))
    assert settings["LANGUAGES"] == [("en-gb", "British English"), ("hi", "Hindi")]


def test_pages_questions_errors_and_messages_follow_the_browser(parties, pseudo_catalogue):
    steps = projects.factory(*parties)
    client = browser_of(steps.preparer)
    url = reverse("plan-item", args=[steps.project.id, steps.item_id("Gas engine")])
    refused = send(client, url, name="Gas engine", rated_mw="2,5", has_history="no")
    assert f'<html lang="{LANGUAGE}">' in refused.content.decode()
    assert pseudo("There is a problem") in text_of(refused)
    assert pseudo("Rated capacity: Enter a number in digits") in text_of(refused)
    saved = send(client, url, name="Gas engine", rated_mw="2.5", has_history="no")
    assert f"Gas engine: {pseudo('saved')}" in text_of(client.get(saved.url))


def in_the_stand_in(text):
    with translation.override(LANGUAGE):
        return translated(text)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"Date,kWh\n2025-04-01,5\n2025-04-02,6\n2025-04-03,{six}\n", "is not a number. Correct it"),
        (b"Date,Energy\n2025-04-01,5\n", "Choose its unit."),
        (b"%PDF-1.7", "a PDF, not a table"),
    ],
)
def test_a_files_faults_follow_the_browser(content, words, pseudo_catalogue):
    with pytest.raises(FileRefused) as refusal:
        read(BytesIO(content), Options())
    [problem] = refusal.value.problems
    assert words in problem.message
    assert pseudo(words) in in_the_stand_in(problem.message)


def test_the_calculations_faults_and_checks_follow_the_browser(pseudo_catalogue):
    case = calc.load_case((ROOT / "tests/calc/cases/bm-solar-week.json").read_text())
    [unit] = case["generation"]
    unit |= {"export_mwh": "1", "import_mwh": "2"}
    [check] = [c for c in calc.calculate(case).as_json()["checks"] if c["code"] == "net_import"]
    assert f"{unit['id']}: {pseudo('more was imported')}" in in_the_stand_in(check["message"])
    unit["export_mwh"] = "-1"
    with pytest.raises(calc.CaseRefused) as refusal:
        calc.calculate(case)
    [fault] = refusal.value.faults
    assert pseudo("The electricity exported cannot be negative.") in in_the_stand_in(fault.message)


def test_a_page_translates_a_refusal_and_the_api_does_not(parties, pseudo_catalogue):
    client = browser_of(parties[1].members["verifier"])
    assert pseudo("can create a project") in text_of(client.get(reverse("project-new")))
    assert client.get("/api/v1/periods/x/").json() == {"errors": [{"message": "Not found."}]}
    assert client.get("/api/v1/projects/")["Content-Language"] == "en-gb"


def test_a_snapshot_has_one_hash_in_every_language(pumps, pseudo_catalogue):
    period = projects.pumps_period(pumps)
    in_english = DraftPeriod(period).snapshot
    client = browser_of(pumps.entity["signatory"])
    send(client, reverse("period-submit", args=[period.id]), declared="on")
    frozen = period.submissions.get().snapshot["parameters"]
    assert [row["fingerprint"] for row in frozen] == [row["fingerprint"] for row in in_english["parameters"]]
    assert not ACCENTED.search(str(frozen))
    desk = browser_of(pumps.acva["verifier"]).get(reverse("parameters", args=[period.id]))
    assert pseudo("Accuracy class") in text_of(desk)


def test_nothing_stored_or_signed_is_in_the_viewers_language(parties, pseudo_catalogue):
    with translation.override(LANGUAGE):
        steps = projects.pumps(*parties)
        steps.register()
        steps.submit(period := projects.pumps_period(steps))
        steps.start_review(period)
        steps.approve_rest(period)
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(
                "verification.reports.pdf_job.report_html", lambda *args, **kwargs: "<p>Quicker</p>"
            )
            report = steps.prepare_report(period)
        assert not ACCENTED.search(report_html(report))
    stored = {model: str(list(model.objects.values_list())) for model in apps.get_models()}
    assert [model for model, rows in stored.items() if ACCENTED.search(rows)] == []


@pytest.mark.long
def test_the_messages_can_be_extracted(tmp_path):
    shutil.copytree(ROOT, copy := tmp_path / "copy", ignore=shutil.ignore_patterns(".*", "*.sqlite3", "docs"))
    make = ["make", "--old-file=install", "--old-file=system-gettext", f"BIN={Path(sys.executable).parent}"]
    run = subprocess.run([*make, "messages", "LANGUAGE=ta"], cwd=copy, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    subprocess.run([*make, "catalogues"], cwd=copy, capture_output=True, check=True)
    source = copy / "satyapan/locale/ta/LC_MESSAGES/django.po"
    assert source.with_suffix(".mo").exists()
    for message in ("Skip to the content", "Accuracy class", "{number} credit"):
        assert f'msgid "{message}"' in source.read_text()
