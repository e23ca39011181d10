import pytest

import calc
from documents import checking
from documents.checking import check_report
from documents.recomputing import recompute
from tests.documents.full_reports import CREDITS, cases, overstated, results, signed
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
    monkeypatch.setattr(checking, "recompute", lambda *_: pytest.fail("It was recomputed."))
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
def test_a_difference_is_a_problem_only_with_the_signed_engine(stated, files, words, credits, monkeypatch):
    assert words in recompute(stated(), cases() | files)[1][0]
    monkeypatch.setattr(calc, "ENGINE_VERSION", "99.0.0")
    found, problems = recompute(stated(), cases() | files)
    assert (problems, found.agrees, found.credits) == ([], False, credits)
    assert words in found.differences[0]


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
