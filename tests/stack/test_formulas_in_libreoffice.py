"""LibreOffice recomputes a methodology's formulas, with no cached values, and must agree with the engine."""

from io import BytesIO

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings

from benchmarks.libreoffice import LibreOffice
from documents.workbook import audit_workbook
from tests.calc.builders import shown
from tests.calc.methodology.builders import ACCEPTED, load
from tests.calc.methodology.random_formulas import VALUES, case_of, masses
from tests.calc.test_any_input import SEEDED

pytestmark = pytest.mark.long

FORMULAS = 200
CHANGED = {"a": "0.9", "c": "0.25", "M": "1700", "kind": "old"}
EDITS = {
    "random-edited": (
        "random",
        {f"values.{name}": 2 if name == "kind" else value for name, value in CHANGED.items()},
    ),
    "other-branch": ("hydro-reservoir", {"values.Area": 200}),
    "condition-fails": ("hydro-reservoir", {"values.Area": 600}),
    "skipped-branch": ("hydro-retrofit", {"values.Area": 300}),
}


@pytest.fixture(scope="module")
def formulas():
    found = {}

    @settings(SEEDED, max_examples=FORMULAS, suppress_health_check=list(HealthCheck))
    @given(masses())
    def collect(formula):
        found[formula.text] = formula

    collect()
    return list(found.values())


def edited(workbook, values):
    book, file = openpyxl.load_workbook(BytesIO(workbook)), BytesIO()
    cells = {row[-1].value: row[2] for row in book["Inputs"].iter_rows()}
    for path, value in values.items():
        cells[path].value = float(value)
    book.save(file)
    return file.getvalue()


@pytest.fixture(scope="module")
def summary(formulas, tmp_path_factory):
    """Gives a recomputed workbook's first sheet, as each row's value by its label."""
    cases = {name: load(name) for name in ACCEPTED} | {"random": case_of(formulas)}
    books = {name: audit_workbook(shown(each)) for name, each in cases.items()}
    books |= {name: edited(books[original], values) for name, (original, values) in EDITS.items()}
    office = LibreOffice(tmp_path_factory.mktemp("libreoffice"))
    office.recompute(office.prepare(books))
    return lambda name: {row[0]: row[1] for row in office.first_sheet(name)}


def test_random_formulas_agree(summary, formulas):
    rows, terms = summary("random"), shown(case_of(formulas))["methodology"]["terms"]
    assert len(formulas) > FORMULAS * 0.8
    for formula, term in zip(formulas, terms, strict=False):
        assert float(term["tco2"]) == pytest.approx(float(formula.value(VALUES)), abs=1e-6), formula.text
        assert float(rows[term["label"]]) == pytest.approx(float(term["tco2"]), abs=1e-6), formula.text


def test_and_follow_changed_inputs_into_other_branches(summary, formulas):
    rows, terms = summary("random-edited"), shown(case_of(formulas, VALUES | CHANGED))["methodology"]["terms"]
    followed = [term for term in terms if rows[term["label"]] != "#N/A"]
    assert len(followed) > 0.9 * len(terms)
    for term in followed:
        assert float(rows[term["label"]]) == pytest.approx(float(term["tco2"]), rel=1e-9, abs=1e-6), term


@pytest.mark.parametrize("name", ACCEPTED)
def test_the_worked_cases_agree(summary, name):
    rows, result = summary(name), shown(load(name))
    assert int(rows["Credits"]) == result["credits"]
    assert float(rows["Emission reductions"]) == pytest.approx(float(result["reductions_tco2"]), abs=1e-6)


def test_a_branch_and_a_condition_follow_an_input(summary):
    condition = "condition-1: PD > PD_low"
    assert (summary("other-branch")["Credits"], summary("other-branch")[condition]) == ("63350", "Met")
    assert summary("condition-fails")[condition] == summary("hydro-condition-fails")[condition] == "NOT MET"


def test_a_branch_that_was_not_worked_out_says_so(summary):
    question = "The reductions need only the branches that were worked out"
    assert summary("hydro-retrofit")[question] == "Yes"
    assert (summary("skipped-branch")["Credits"], summary("skipped-branch")[question]) == (
        "#N/A",
        "No: calculate again",
    )
