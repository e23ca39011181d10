"""A methodology's steps in the workbook, and in the check of a signed report."""

import pytest

from documents.checks import recomputing
from documents.checks.recomputing import recompute
from documents.checks.report import check_report
from tests.calc.builders import shown
from tests.calc.methodology.builders import ACCEPTED, FOLDER, load, parameter, term, under
from tests.documents.full_reports import results, signed_with
from tests.documents.reports import trust
from tests.documents.test_workbook import NAMES, every_cell, named, opened, table

LANDFILL = {"case-2025.json": (FOLDER / "landfill-series.json").read_bytes()}


@pytest.mark.parametrize("name", ACCEPTED)
def test_every_step_is_a_formula_with_its_value_cached(name):
    result = shown(load(name))
    book, cached = opened(result), opened(result, values=True)
    assert {cell.parent.title for cell in every_cell(book) if cell.data_type == "n"} == {"Inputs"}
    derived = {step["id"]: float(step["value"]) for step in result["trace"] if step["expression"]}
    assert {row["Step"]: row["Value"] for row in table(cached, "Working")} == pytest.approx(derived, abs=1e-6)
    assert [named(cached, key) for key in NAMES] == pytest.approx(
        [float(result[key]) for key in NAMES], abs=1e-6
    )


def test_the_summary_has_the_terms_and_live_conditions():
    result = shown(load("hydro-condition-fails") | {"combustion": load("combustion-carbon")["combustion"]})
    rows = {row[4]: row for row in opened(result)["Summary"].iter_rows(values_only=True)}
    assert {each["step"] for each in [*result["methodology"]["terms"], *result["combustion"]]} <= set(rows)
    condition = rows[result["methodology"]["conditions"][0]["step"]]
    assert condition[1].startswith("=IF(Working!C") and condition[5] == "NOT MET"


def test_users_words_never_reach_a_formula():
    words = '=HYPERLINK("x")'
    choice = parameter("kind", choices=[words, "b"], label=words, clause=words, source=words)
    conditions = [{"id": words, "test": f"kind == '{words}'"}]
    a_case = under([term(f"if(kind == '{words}', T, 0)", label=words)], [choice], {"kind": words}, conditions)
    a_case["methodology"]["code"] = words
    assert {cell.data_type for cell in every_cell(opened(shown(a_case))) if "HYPER" in str(cell.value)} == {
        "s"
    }


def test_a_signed_report_recomputes_from_the_pdf_alone():
    verdict = check_report(signed_with(results(LANDFILL), LANDFILL), trust())
    assert (verdict.valid, verdict.credits, verdict.recomputed.agrees) == (True, 17724, True)


def test_a_changed_formula_is_found_out():
    changed = {name: case.replace(b"0.9 *", b"0.8 *") for name, case in LANDFILL.items()}
    assert "signed as 17724, recomputed as 15755" in recompute(results(LANDFILL), changed)[1][-1]


def test_cases_that_take_too_long_are_stopped(monkeypatch):
    monkeypatch.setattr(recomputing, "MOST_SECONDS", -1)
    assert recompute(results(LANDFILL), LANDFILL)[1] == [recomputing.TOO_LONG]
