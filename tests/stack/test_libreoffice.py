"""LibreOffice recomputes workbooks that have no cached values, and must agree with the engine."""

import re
from fractions import Fraction
from io import BytesIO

import openpyxl
import pytest

from benchmarks import cases
from benchmarks.libreoffice import LibreOffice, without_cached_values
from calc import CaseRefused, calculate
from documents.workbook import audit_workbook
from tests.calc.builders import case, exporter
from tests.calc.metered import reading, series, used_as

TONNES = ["baseline_tco2", "project_tco2", "leakage_tco2", "reductions_tco2"]
NUDGES = [Fraction("1.01"), Fraction("0.99")]


def baseline_terms(*tonnes, less="0"):
    terms = [{"id": f"term {number}", "role": "baseline", "tco2": tco2} for number, tco2 in enumerate(tonnes)]
    return case(other=[*terms, {"id": "less", "role": "project", "tco2": less}])


def many_fuel_lines():
    built = cases.with_sources(3)
    (plant,) = built["sites"][0]["plants"]
    plant["fuels"] = [plant["fuels"][0] | {"quantity": 1 + number % 3} for number in range(1200)]
    built["sites"][0]["scenario"] = "B"
    return built


def with_bills():
    """Overlapping bills that cut a reading, and one that raises a reading of 0."""
    export = series(
        reading("04-01", "04-10", 10),
        reading("04-11", "04-30", 900),
        bills=[reading("04-01", "04-25", 500), reading("04-21", "04-30", 100)],
    )
    imported = series(
        reading("04-01", "04-30", 0), bills=[reading("04-01", "04-29", 7), reading("04-20", "04-30", 9)]
    )
    return used_as("export", export) | {"generation": [exporter(export_mwh=export, import_mwh=imported)]}


def with_whole_bills():
    """Shares and limits that have no exact decimal, after a submitted period that counted too much."""
    days = [reading(f"04-{day:02}", f"04-{day:02}", 90 + day * day % 17) for day in range(1, 31)]
    march = reading("03-25", "03-31", 701)
    quantity = series(
        *days,
        adjacent_readings=[march],
        submitted=[{"period": 1, "from": march["from"], "to": march["to"], "readings": [march]}],
        first_period_start="2025-03-01",
    )
    export, imported = (
        quantity
        | {
            "invoices": [reading("03-25", "04-20", invoice)],
            "joint_readings": [reading("04-18", "05-01", joint)],
        }
        for invoice, joint in ((2500, 1000), (2900, 1600))
    )
    return used_as("export", export) | {"generation": [exporter(export_mwh=export, import_mwh=imported)]}


WORKED = cases.worked()
HARD = {
    "tenths": baseline_terms("0.7", "0.2", "0.1"),
    "a-thousand-tenths": baseline_terms(*["0.1"] * 1000),
    "just-short": baseline_terms("0.9999999"),
    "just-short-of-a-million": baseline_terms("999999.9999999"),
    "short-beyond-floats": baseline_terms("41.99999999999999999999"),
    "cancelling": baseline_terms("12345678.7", "0.2", "0.1", less="12345678"),
    "cancelling-just-short": baseline_terms("12345678.9999999", less="12345678"),
    "formula-as-a-name": case(generation=[exporter(id="=1/0")]),
    "bills": with_bills(),
    "whole-bills": with_whole_bills(),
    "many-sources": cases.with_sources(3000),
    "many-readings": cases.with_readings(units=3, days=365),
    "many-fuel-lines": many_fuel_lines(),
}
CASES = WORKED | HARD


def with_value(group, path, value):
    """A copy of a case with one value changed."""
    key, *rest = path
    copy = group.copy()
    copy[key] = with_value(group[key], rest, value) if rest else value
    return copy


def shape(result):
    return [(step["label"], step["expression"]) for step in result["trace"]]


def nudged(original):
    """An input that moves the reductions without remaking a choice: its step, new value and new result."""
    before = calculate(original)
    shown = before.as_json()
    for step in (step for step in shown["trace"] if step["path"] and not step["expression"]):
        path = [int(key) if key.isdigit() else key for key in re.findall(r"\w+", step["path"])]
        for nudge in NUDGES:
            value = f"{float(Fraction(step['value']) * nudge):.9f}"
            try:
                after = calculate(with_value(original, path, value))
            except CaseRefused:
                continue
            moved = after.as_json()
            if after.reductions_tco2 != before.reductions_tco2 and shape(moved) == shape(shown):
                constants = zip(shown["trace"], moved["trace"], strict=True)
                if [old["id"] for old, new in constants if not old["expression"] and old != new] == [
                    step["id"]
                ]:
                    return step["id"], value, after
    return None


NUDGED = {name: found for name, worked in WORKED.items() if (found := nudged(worked))}


def edited(workbook, step_id, value):
    book, file = openpyxl.load_workbook(BytesIO(workbook)), BytesIO()
    (cell,) = (row[2] for row in book["Inputs"].iter_rows() if row[0].value == step_id)
    cell.value = float(value)
    book.save(file)
    return file.getvalue()


@pytest.fixture(scope="module")
def workbooks():
    built = {name: audit_workbook(calculate(each).as_json()) for name, each in CASES.items()}
    return built | {
        f"{name}-edited": edited(built[name], step_id, value) for name, (step_id, value, _) in NUDGED.items()
    }


@pytest.fixture(scope="module")
def recomputed(workbooks, tmp_path_factory):
    """Gives the values of a workbook's defined names."""
    office = LibreOffice(tmp_path_factory.mktemp("libreoffice"))
    office.recompute(office.prepare(workbooks))

    def named_values(name):
        rows = office.first_sheet(name)
        names = openpyxl.load_workbook(BytesIO(workbooks[name]), read_only=True).defined_names
        places = {key: names[key].attr_text.removeprefix("Summary!$B$") for key in [*TONNES, "credits"]}
        return {key: float(rows[int(row) - 1][1]) for key, row in places.items()}

    return named_values


def assert_agrees(values, result):
    assert values["credits"] == result.credits
    for name in TONNES:
        assert values[name] == pytest.approx(float(getattr(result, name)), rel=1e-12, abs=1e-7)


def test_no_cached_value_is_left_to_read(workbooks):
    book = openpyxl.load_workbook(BytesIO(without_cached_values(workbooks["tenths"])), data_only=True)
    assert {cell.value for cell in book["Working"]["C"][4:]} == {None}


@pytest.mark.parametrize("name", CASES)
def test_the_workbook_matches_the_engine(recomputed, name):
    assert_agrees(recomputed(name), calculate(CASES[name]))


@pytest.mark.parametrize("name", NUDGED)
def test_a_changed_input_moves_both_alike(recomputed, name):
    *_, result = NUDGED[name]
    assert_agrees(recomputed(f"{name}-edited"), result)


def test_nearly_every_worked_case_has_an_input_changed():
    assert len(NUDGED) >= 0.9 * len(WORKED)
