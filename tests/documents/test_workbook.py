import re
from decimal import Decimal
from fractions import Fraction
from io import BytesIO
from zipfile import ZipFile

import openpyxl
import pytest

from benchmarks import cases
from documents.workbook import WorkbookTooLarge, audit_workbook, cells
from tests.calc.builders import at, case, coal, exporter, grid_site, mixed_site, plant, shown

NAMES = ["baseline_tco2", "project_tco2", "leakage_tco2", "reductions_tco2", "credits"]
WORKED = cases.worked()
SAVING = shown(at(grid_site(), baseline=1000, project=400))


def opened(result, *, values=False, **options):
    return openpyxl.load_workbook(BytesIO(audit_workbook(result, **options)), data_only=values)


def table(book, sheet):
    headings, *rows = book[sheet].iter_rows(min_row=4, values_only=True)
    return [dict(zip(headings, row, strict=True)) for row in rows]


def every_cell(book):
    return [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value is not None]


def named(book, name):
    ((sheet, address),) = book.defined_names[name].destinations
    return book[sheet][address].value


def formulas_of(expression, *inputs):
    """The working of a trace whose last step is `expression`, over inputs x0, x1 and so on."""
    steps = [{"id": f"x{n}", "value": value, "expression": None} for n, value in enumerate(inputs)]
    steps.append({"id": "last", "value": "0", "expression": expression})
    return [row.formula for row in cells.CellMap([step | {"unit": "tCO2"} for step in steps]).working]


def op(name, *operands):
    return {"op": name, "of": [{"step": f"x{each}"} if isinstance(each, int) else each for each in operands]}


def credits_formula(*tonnes):
    terms = [{"id": str(number), "role": "baseline", "tco2": tco2} for number, tco2 in enumerate(tonnes)]
    (row,) = (row for row in table(opened(shown(case(other=terms))), "Working") if row["Unit"] == "credits")
    return row["Value"]


@pytest.mark.parametrize("name", WORKED)
def test_inputs_are_the_only_constants_and_every_figure_is_cited(name):
    result = shown(WORKED[name])
    book = opened(result)
    inputs = [step for step in result["trace"] if not step["expression"]]
    constants = [(cell.parent.title, cell.value) for cell in every_cell(book) if cell.data_type == "n"]
    assert constants == [("Inputs", pytest.approx(float(step["value"]))) for step in inputs]
    working = table(book, "Working")
    assert all(row["Value"].startswith("=") for row in working)
    rows = [*table(book, "Inputs"), *working]
    assert all(row["Unit"] and row["Clause"] for row in rows)
    assert {step["id"] for step in result["trace"]} <= {row["Step"] for row in rows}


@pytest.mark.parametrize("name", WORKED)
def test_the_names_hold_the_results_cached_values(name):
    result = shown(WORKED[name])
    book = opened(result, values=True)
    assert [named(book, key) for key in NAMES] == [
        pytest.approx(float(result[key]), abs=1e-6) for key in NAMES
    ]


def test_the_names_are_formulas():
    book = opened(SAVING)
    assert sorted(book.defined_names) == sorted(NAMES)
    assert all(re.fullmatch(r"=Working!C\d+", named(book, name)) for name in NAMES)


@pytest.mark.parametrize(
    ("expression", "text", "value"),
    [
        (op("subtract", 0, op("subtract", 1, 2)), "C5-(C6-C7)", 6),
        (op("subtract", op("subtract", 0, 1), 2), "C5-C6-C7", 2),
        (op("divide", 0, op("multiply", 1, 2)), "C5/(C6*C7)", 1),
        (op("multiply", 0, op("add", {"number": "1"}, 2)), "C5*(1+C7)", 24),
        (op("multiply", 0, {"number": "-0.5"}), "C5*(-0.5)", -4),
        (op("add", 0, 1, 2), "SUM(C5:C7)", 14),
        (op("add", 0, 1, 2, 2), "SUM(C5:C7,C7)", 16),
        (op("min", 0, 1, 2), "MIN(C5:C7)", 2),
        (op("max", 2, 0), "MAX(C7,C5)", 8),
        (op("round", op("divide", 0, {"number": "3"}), {"number": "0"}), "ROUND(C5/3,0)", 3),
        (op("round_up", op("divide", 2, 0), {"number": "1"}), "ROUNDUP(C7/C5,1)", Decimal("0.3")),
        (
            op(
                "round_down",
                op("multiply", op("divide", 1, {"number": "3"}), {"number": "3"}),
                {"number": "9"},
            ),
            "ROUNDDOWN(C6/3*3,9)",
            4,
        ),
    ],
)
def test_operators_keep_their_meaning(expression, text, value):
    (formula,) = formulas_of(expression, "8", "4", "2")
    assert (formula.text.replace("Inputs!", ""), formula.value) == (text, value)


def test_a_long_sum_is_split_within_excels_limits():
    products = [op("multiply", number, number) for number in range(5000)]
    working = formulas_of(op("add", *products), *["2"] * 5000)
    assert working[-1].value == 20_000
    assert max(len(formula.text) for formula in working) < 8192
    assert max(formula.text.count(",") for formula in working) < 255


def test_deep_nesting_is_split_within_excels_limits():
    expression = op("max", 0, 0)
    for _ in range(100):
        expression = op("max", expression, {"number": "0"})
    assert max(formula.text.count("(") for formula in formulas_of(expression, "1")) <= 64


def test_the_parts_of_a_sum_have_a_unit_and_a_clause():
    working = table(opened(shown(cases.with_sources(600))), "Working")
    parts = [row for row in working if row["Figure"].startswith("Baseline emissions, part")]
    assert parts
    assert {(row["Unit"], row["Clause"]) for row in parts} == {("tCO2", "BM-T-003 para 13, eq. 2")}


def test_noise_is_rounded_off_before_the_credits_are_rounded_down():
    assert re.fullmatch(r"=INT\(ROUND\(.*,12\)\)", credits_formula("0.7", "0.2", "0.1"))


def test_rounding_off_noise_never_completes_a_tonne():
    assert credits_formula("999999.5").endswith(",7))")
    assert credits_formula("999999.99999996").endswith(",8))")
    assert credits_formula("999999.9999999999").endswith(",7)-10^-7),0)")


@pytest.mark.parametrize(
    "words", ["=1+1", "+1", "@SUM(A1)", "{=1+1}", "mailto:a@example.org", "<r><t>a</t></r>", "<r>&</r>"]
)
def test_users_text_stays_text(words):
    result = shown(case(generation=[exporter(id=words)]))
    book = opened(result, title=words, origins={step["id"]: words for step in result["trace"]})
    holding = [cell for cell in every_cell(book) if words in str(cell.value)]
    assert {cell.parent.title for cell in holding} == {"Summary", "Inputs", "Working"}
    assert all(cell.data_type == "s" and cell.quotePrefix and not cell.hyperlink for cell in holding)


def test_any_name_can_be_written():
    book = opened(
        shown(case(generation=[exporter(id="सौर \x00 \ud800 \uffff")])), title="\x1b" + "x" * 40_000
    )
    assert table(book, "Inputs")[0]["Input"].startswith("सौर ? ? ?")
    assert book["Summary"]["A1"].value.endswith("x…")


def test_an_origin_stands_beside_its_input():
    (step,) = (step for step in SAVING["trace"] if step["path"] == "sources[1].mwh")
    rows = table(opened(SAVING, origins={step["id"]: "Invoice: bill.pdf"}), "Inputs")
    origins = {Fraction(str(row["Value"])): row["Origin"] for row in rows}
    assert (origins[400], origins[1000], origins[Fraction("0.03")]) == (
        "Invoice: bill.pdf",
        "Entered",
        "Given by the rules",
    )


def test_decisions_show_their_losers_and_checks_their_findings():
    book = opened(shown(at(mixed_site(plant(coal()), case=...), project=100)))
    outcomes = [
        (row["Outcome"], row["Candidate"], row["Reductions with it"]) for row in table(book, "Decisions")
    ]
    assert ("Used", "Captive factor", "-108.000000 tCO2") in outcomes
    assert ("Not used", "Grid factor", "-84.000000 tCO2") in outcomes
    assert ("Warning", "case_defaulted") in [(row["Severity"], row["Check"]) for row in table(book, "Checks")]


def test_only_a_draft_is_labelled_and_on_every_sheet():
    draft = opened(shown(WORKED["vcs-saving"]))
    label = "Draft methodology. The result is before any uncertainty deduction."
    assert {sheet["A3"].value for sheet in draft} == {label}
    assert {sheet["A3"].value for sheet in opened(SAVING)} == {None}


def test_the_bytes_depend_on_no_clock():
    workbook = audit_workbook(SAVING)
    assert workbook == audit_workbook(SAVING)
    with ZipFile(BytesIO(workbook)) as archive:
        assert {entry.date_time[0] for entry in archive.infolist()} == {1980}
    properties = opened(SAVING).properties
    assert (properties.created.year, properties.modified.year) == (2000, 2000)


def test_a_trace_that_overflows_a_sheet_is_refused(monkeypatch):
    monkeypatch.setattr(cells, "MAX_ROWS", 8)
    with pytest.raises(WorkbookTooLarge):
        audit_workbook(SAVING)
