"""What the two reports say. Most of it is read from their HTML, because a PDF takes seconds to render."""

import html
import re
import subprocess
from datetime import date

import pytest
from pyhanko.pdf_utils.reader import PdfFileReader

from documents.pdf.rendering import render_document
from monitoring.models import Run
from monitoring.report import html as monitoring_printing
from monitoring.report.html.citing import cite
from monitoring.results import runs
from projects.plan.answers import AnswerInput
from satyapan.demo import projects, rulebooks
from satyapan.demo.papers import paper
from tests.monitoring.snapshots import on_the_data
from verification.models import Note, Report
from verification.reports import preparing
from verification.reports.html import report_html
from verification.review import findings, verdicts

MARKUP = '<h2 id="x">{{ 7 }}</h2> सौर ₹'


def words(page):
    body = page.partition("</head>")[2]
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", re.sub(r"</?(strong|b)>", "", body))).split())


def lacking(text, *expected):
    return [each for each in expected if each not in text]


def monitoring_html(run):
    return monitoring_printing.report_html(Run.objects.get(id=run.id))


def unsaved(period, **fields):
    submission = period.latest_submission
    usual = {"version": 1, "opinion": "unmodified", "reasons": [], "lead": submission.engagement.lead}
    return Report(period=period, submission=submission, run=submission.current_run, **usual | fields)


def prepared(steps, period):
    steps.approve_rest(period)
    blocking = on_the_data(preparing.checks_needing_reasons(period.latest_submission))
    return steps.send_for_technical_review(period, tuple(f"Reason for {c['code']}." for c in blocking))


def pdf_of(page, folder):
    """The text of each page, and the titles of the top bookmarks."""
    path = folder / "report.pdf"
    path.write_bytes(render_document(page))
    text = subprocess.run(["pdftotext", "-raw", path, "-"], capture_output=True, text=True, check=True).stdout
    with path.open("rb") as file:
        titles, entry = [], PdfFileReader(file).root["/Outlines"]["/First"]
        while entry:
            titles.append(str(entry["/Title"]))
            entry = entry["/Next"] if "/Next" in entry else None  # noqa: SIM401 - get() leaves a reference
    return [" ".join(each.split()) for each in text.split("\f")[:-1]], titles


def contents_are_right(pages, *headings):
    numbers = [int(re.search(rf"{heading}[ .]+(\d+)", pages[1])[1]) for heading in headings]
    return all(n > 2 and heading in pages[n - 1] for heading, n in zip(headings, numbers, strict=True))


@pytest.fixture
def contested(parties):
    """A factory's report after a change of meter, findings of each kind, a doubt and a resubmission."""
    mill = projects.factory(*parties)
    mill.add_meter("New ring frames", "RF-1", to=date(2025, 5, 15), testable="yes")
    mill.add_meter("New ring frames", "RF-2", (date(2025, 5, 20), "0.1"), **{"from": date(2025, 5, 16)})
    mill.register()
    period = projects.factory_period(mill)
    mill.answer(period, "Gas engine", generated_mwh=AnswerInput("3600", note=MARKUP))
    mill.answer(period, "", grid_data=AnswerInput("21.0/2023-24"))
    mill.submit(period)
    mill.start_review(period)
    car = mill.raise_finding(period, "CAR", "May is miscopied", "The log differs.", "Project consumption")
    mill.raise_finding(period, "FAR", "Fit a check meter", "There is none.")
    brought = findings.bring_far(
        mill.preparer, mill.project.id, title="Seal the meters", description="No seals.", source="Validation"
    )
    mill.judge(period, "Case claimed", "doubted", "The engine stood idle.")
    verdicts.reply(mill.preparer, period.id, mill.review(period).questioned[0].row["key"], "We accept that.")
    mill.move(mill.acva["lead_verifier"], period, "return", "See the findings.")
    mill.type_monthly(period, "New ring frames", "660", "700", "650")
    mill.reply(car, "We corrected May.", paper("log.pdf", "Log", "700 MWh"))
    mill.submit(period)
    mill.assess(period, car, "corrected", "It now matches the log.")
    mill.assess(period, brought, "closed", "We saw the seals.")
    engagement = period.latest_submission.engagement
    Note.objects.create(engagement=engagement, period=period, text="Between us", author=engagement.lead)
    return prepared(mill, period)


@pytest.mark.long
def test_the_verification_report_holds_the_record_and_no_internal_note(contested, tmp_path):
    page = report_html(contested)
    text = words(page)
    assert not lacking(
        text,
        "516 tCO₂e certified, for 1 Apr 2025 to 30 Jun 2025",
        "It certifies emission reductions of 516 tCO₂e",
        "a threshold of 2%",
        "raised 1 corrective action request (CAR) and 1 forward action request (FAR).",
        "All topics 0 1 1",
        "We assessed FAR-2.",
        "The next verification must check FAR-1.",
        "Case C.III applies. The entity claimed case C.I, which the verifier doubted.",
        "Evidence: load-study.pdf [",
        "Doubted: case C.III applied",
        "The engine stood idle.",
        "We accept that.",
        "We corrected May. Supplied: log.pdf [",
        "when raised, and 516.053 tCO₂e when closed",
        "Dismissed: We looked into it.",
        "reason for going on: Reason for older_cea_data.",
        "meter RF-1 served until 15 May 2025",
        "for the data year 2023-24",
        "Credits are rounded down once",
        MARKUP,
    )
    appendix = text.rpartition("Findings in full")[2]
    assert appendix.index("Seal the meters") < appendix.index("May is miscopied")
    monitored = text.partition("E.6.2 Monitored parameters")[2].partition("E.7 Calibration")[0]
    rows = [row for row in contested.submission.snapshot["parameters"] if row["vintage"]]
    assert not lacking(monitored, *(row["label"] for row in rows))
    assert monitored.count("Approved Cross-checked with another source") == len(rows) - 1
    assert "Between us" not in page
    assert 'id="x"' not in page
    assert text.count("Bureau of Energy Efficiency") == 1

    pages, bookmarks = pdf_of(page, tmp_path)
    assert len(pages) <= 14
    assert {"A Summary", "H Certification statement", "Appendix 4 Findings in full"} <= set(bookmarks)
    assert contents_are_right(pages, "Calibration", "Certification statement", "Findings in full")
    for number, each in enumerate(pages, 1):
        assert not lacking(each, contested.reference, f"Page {number} of {len(pages)}")
        assert "DRAFT" not in each
    assert not lacking(" ".join(pages), "सौर", "₹", "CO₂")


def test_the_monitoring_report_holds_the_submission_and_nothing_of_the_verifiers(contested):
    contested.period.project.title = "A later title"
    contested.period.project.save()
    text = words(monitoring_html(contested.run))
    assert not lacking(
        text,
        "MR-P-00001-1-v2",
        "516 tCO₂e claimed",
        "A verifier's doubt applies to this result.",
        "The mill's demand never falls below the engine's capacity.",
        "1 May 2025 to 31 May 2025 700.000",
        "Measured by meters RF-1 and RF-2.",
        "20 May 2025 19 May 2028 0.1%",
        "No valid calibration: 16 May 2025 to 19 May 2025.",
        "meter RF-2 entered service on 16 May 2025",
        "NCV = GCV 52.8 ÷ 1.1 (gas) = 48 GJ/t",
        "IPCC lower bound, 0.0543 tCO₂/GJ",
        "The design document estimates 748 tCO₂e",
        MARKUP,
    )
    absent = ("A later title", "Specimen", "CAR-1", "stood idle", "Approved", "Dismissed", "DRAFT")
    assert lacking(text, *absent) == list(absent)


def test_a_preview_is_a_draft_on_every_page(solar, tmp_path):
    period = projects.power_plant_period(solar, date(2025, 4, 1), date(2025, 5, 31))
    solar.answer(period, "", grid_data=AnswerInput(projects.CEA_YEAR, note="सौर ₹"))
    run = runs.preview(solar.preparer, period.id)
    solar.work()
    page = monitoring_html(run)
    text = words(page)
    assert not lacking(text, "MR-P-00001-1-draft", "61 readings, daily", "the combined margin of 0.704675")
    assert re.search(r"1 May 2025 to 31 May 2025 ([\d,.]+) Invoice S-2505 \1 0.000 Agrees", text)
    assert "declaration" not in text

    pages, bookmarks = pdf_of(page, tmp_path)
    assert {"A The project", "E Calculation"} <= set(bookmarks)
    assert contents_are_right(pages, "Monitored parameters", "Baseline emissions")
    # Once in the margin, and once across the page.
    assert all("".join(each.split()).count("DRAFT") == 2 for each in pages)
    assert all("DEMO: NOT A REAL REPORT" in " ".join(each.split()) for each in pages)
    assert not lacking(" ".join(pages), "सौर", "₹", "CO₂")


@pytest.mark.parametrize(
    ("opinion", "wording"),
    [("adverse", "are not fairly stated"), ("disclaimer", "We therefore express no opinion")],
)
def test_a_negative_opinion_certifies_nothing_and_claims_no_work(pumps, in_review, opinion, wording):
    pumps.raise_finding(in_review, "CAR", "No records", "None was kept.")
    pumps.plan_work(in_review)
    pumps.choose_opinion(in_review, opinion, "The logs are lost.")
    text = words(report_html(pumps.hand_to_reviewer(in_review)))
    assert not lacking(
        text,
        wording,
        "The logs are lost.",
        "Nothing is certified",
        "certifies no emission reductions",
        "Still open: CAR-1.",
        "No verdict",
        "No site visit is recorded.",
        "Neither raised nor dismissed",
    )
    absent = ("tCO₂e certified", "has verified", "are fairly stated", "Approved", "We approved all")
    assert lacking(text, *absent) == list(absent)


def test_a_modified_opinion_an_own_certificate_and_a_superseded_report_are_stated(pumps, in_review):
    first = prepared(pumps, in_review)
    first.status = Report.Status.WITHDRAWN
    changes = {"opinion": "modified", "basis": "One log is lost.", "certificates": {"LeadVerifier": "PEM"}}
    page = report_html(unsaved(in_review, version=2, supersedes=first, reviewer=first.reviewer, **changes))
    assert not lacking(
        words(page),
        f"This report supersedes {first.reference}",
        "Withdrawn by the verifier",
        "except for the matter described below",
        "One log is lost.",
        f"Subject to the matter described in section G, it certifies emission reductions of {first.credits}",
        "The lead verifier recorded a certificate of their own",
        "Nothing is written for this section.",
    )
    assert not lacking(page, 'id="signature-TechnicalReviewer"', 'id="signature-LeadVerifier"')
    assert "certificate of their own" not in report_html(first)


def test_a_draft_has_no_signatures_or_link_and_needs_no_lead(in_review):
    draft = unsaved(in_review, lead=None)
    page = report_html(draft, is_draft=True)
    assert not lacking(words(page), "DRAFT", "tCO₂e proposed", "This draft certifies nothing.")
    absent = ('id="signature-', draft.token, "tCO₂e certified", "How to check")
    assert lacking(page, *absent) == list(absent)


def test_an_older_snapshot_and_an_unknown_kind_of_item_still_print(in_review):
    run = in_review.latest_submission.current_run
    snapshot, answer = run.snapshot, "Who reads the meter.\n" * 20
    snapshot["narrative"] = {}  # as the earliest are read
    snapshot["items"].append({"id": "n", "kind": "new", "name": "New", "parent": snapshot["items"][0]["id"]})
    row = {"key": "plan.n.roles", "item": "n", "field": "roles", "label": "Roles", "kind": "prose"}
    snapshot["parameters"].append(snapshot["parameters"][-1] | row | {"value": answer, "shown": answer})
    text = words(monitoring_printing.report_html(run))
    assert text.count("Who reads the meter.") == 20
    assert "Nothing is written for this section." in text


@pytest.mark.parametrize(
    ("project", "expected"),
    [
        (rulebooks.wind_farm, ["vintage 2026-27", "Example Wind Partners", "0.704675 tCO₂/MWh, as the plan"]),
        (rulebooks.landfill, ["Methane avoided", "Blowers (project)"]),
        (rulebooks.wheeled_power, ["The methodology used is a draft.", "before any uncertainty deduction"]),
        (rulebooks.waste_heat, ["The methodology used is a draft.", "GJ of heat", "the combined margin of"]),
    ],
)
@pytest.mark.long
def test_both_reports_agree_under_every_other_rulebook(parties, project, expected):
    steps, period = project(*parties)
    steps.submit(period)
    draft = unsaved(period)
    outcome = draft.run.outcome
    figures = [f"{outcome.credits:,} tCO₂e", f"{float(outcome.totals['reductions_tco2']):,.3f}"]
    for page in (report_html(draft, is_draft=True), monitoring_html(draft.run)):
        assert not lacking(words(page), *expected, *figures, "cannot lead to the issuance of credits")


def test_runs_of_documents_are_cited_as_ranges():
    documents = {str(number): {"number": number} for number in range(1, 9)}
    evidence = [{"id": key} for key in "32417"] + [{"id": "6", "page": 2}]
    assert cite(evidence, documents) == "[1–4] [6,\xa0p.\xa02] [7]"


def test_many_units_take_a_line_each_but_one_with_a_finding_keeps_its_block(parties):
    steps = projects.power_plant(*parties)
    for name in ("Block 3", "Block 4"):
        stated = {"owner": "A lessee", "place": "Next door", "commissioned_on": date(2025, 3, 3)}
        steps.add("unit", name, "132 kV substation", capacity_mw="5", **stated)
    steps.register()
    steps.submit(period := projects.power_plant_period(steps, date(2025, 4, 1), date(2025, 4, 1)))
    steps.start_review(period)
    steps.raise_finding(period, "CL", "Whose?", "Say whose.", "Owner")
    steps.approve_rest(period)
    line = "Block 4 A lessee Next door 5 MW Nameplate No document 3 Mar 2025"
    assert line in words(monitoring_html(period.latest_submission.current_run))
    verified = words(report_html(unsaved(period), is_draft=True))
    assert f"{line} Approved Cross-checked with another source" in verified
    assert "Block 1 Owner Design document Example Textile Mills Ltd Stated Finding raised" in verified
