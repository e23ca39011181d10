import json

import pytest

import calc
from calc.vintages import followed_by
from documents.checks import report
from documents.checks.recomputing import recompute
from documents.checks.report import check_report
from tests.calc.worked import CASES, load
from tests.documents.full_reports import (
    CREDITS,
    by_an_earlier_engine,
    cases,
    naming,
    overstated,
    results,
    signed,
)
from tests.documents.reports import trust


@pytest.fixture(params=["this engine", "a later engine"])
def any_engine(request, monkeypatch):
    if request.param == "a later engine":
        monkeypatch.setattr(calc, "ENGINE_VERSION", "99.0.0")


def test_a_signed_report_recomputes():
    verdict = check_report(signed(), trust()).as_json()
    assert (verdict["valid"], verdict["credits"], verdict["opinion"]) == (True, CREDITS, "unmodified")
    engines = {"engine": calc.ENGINE_VERSION, "signed_engine": calc.ENGINE_VERSION}
    assert verdict["recomputed"] == {"agrees": True, "credits": CREDITS, "differences": [], **engines}


def test_nothing_is_recomputed_until_the_signatures_hold(monkeypatch):
    monkeypatch.setattr(report, "recompute", lambda *_: pytest.fail("It was recomputed."))
    assert check_report(signed() + b"\n", trust()).recomputed is None


def test_results_without_calculated_credits_recompute():
    stated = results()
    del stated["calculated_credits"]
    assert recompute(stated, cases())[0].agrees


def with_another_baseline():
    stated = results()
    stated["vintages"][0]["result"]["baseline_tco2"] = "1.000000"
    return stated


@pytest.mark.parametrize(
    ("stated", "files", "words", "credits"),
    [
        (overstated, {}, "credits: signed as 2802, recomputed as 2801", CREDITS),
        (with_another_baseline, {}, "baseline emissions: signed as 1.000000", CREDITS),
        (results, {"case-first.json": b"{}"}, "refuses the case", None),
    ],
)
@pytest.mark.parametrize("engine", [calc.ENGINE_VERSION, "1.3.0", "1.2.0", "1.1.0", "0.9.0", "99.0.0"])
def test_naming_another_engine_excuses_no_wrong_figure(stated, files, words, credits, engine):
    found, problems = recompute(naming(engine, stated()), cases() | files)
    assert (found.agrees, found.credits) == (False, credits)
    assert words in problems[-1]
    assert ("does not have" in problems[0]) == (engine in ("0.9.0", "99.0.0"))


def test_an_unknown_engine_whose_figures_agree_is_no_problem():
    found, problems = recompute(naming("99.0.0", results()), cases())
    assert (problems, found.agrees, found.signed_engine) == ([], True, "99.0.0")


@pytest.mark.parametrize(
    ("names", "certified", "today"),
    [
        (["meter-found-fast"], 2184, 2107),
        (["bm-refuse-water-as-steam"], 8254, None),
        (["bm-c3-lower", "bm-c2-doubted"], 1516, 464),
    ],
)
def test_an_earlier_engines_own_figures_are_genuine_but_differ(names, certified, today):
    stated, files = by_an_earlier_engine(*names)
    found, problems = recompute(stated, files)
    assert (problems, stated["credits"], found.agrees, found.credits) == ([], certified, False, today)
    assert recompute(naming(calc.ENGINE_VERSION, stated), files)[1]


def test_the_sharing_of_a_bill_is_recomputed():
    files = {"case-april.json": (CASES / "meter-whole-bills.json").read_bytes()}
    assert recompute(stated := results(files), files)[0].agrees
    lower = {name: case.replace(b'"2400"', b'"2300"') for name, case in files.items()}
    assert "credits: signed as 2061, recomputed as 1971." in recompute(stated, lower)[1][-1]


def test_a_set_off_recomputes_and_cannot_be_claimed_without_giving_up_the_credits():
    first, second = followed_by(followed_by([], load("bm-c3-lower")), load("bm-c2-doubted"))
    files = {
        f"case-{name}.json": json.dumps(each.case, default=str).encode()
        for name, each in (("a", first), ("b", second))
    }
    found, problems = recompute(results(files), files)
    assert (problems, found.agrees, found.credits) == ([], True, 464)
    kept = files | {"case-a.json": (CASES / "bm-c3-lower.json").read_bytes()}
    assert "signed as 1516, recomputed as 464" in recompute(results(kept), kept)[1][0]
    assert "misstates" in recompute(results(files), kept)[1][0]


@pytest.mark.usefixtures("any_engine")
@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"credits": 9, "calculated_credits": 9}, "add up to 2,801"),
        ({"credits": 0}, "certifies 0 credits"),
        ({"opinion": "adverse"}, "opinion and figures give 0"),
        ({"opinion": "disclaimer"}, "opinion and figures give 0"),
        ({"vintages": []}, "one case for each vintage"),
        ({"vintages": [{"vintage": "first"}]}, "does not state each vintage's result"),
    ],
)
def test_no_engine_excuses_a_report_that_contradicts_itself(change, words):
    assert words in " ".join(recompute(results() | change, cases())[1])


@pytest.mark.usefixtures("any_engine")
def test_a_deficit_cannot_be_dropped_nor_a_case_left_out():
    assert "first left 1051.479000" in recompute(results(cases("0")), cases("0"))[1][0]
    assert "one case for each vintage" in recompute(results(), {})[1][0]
