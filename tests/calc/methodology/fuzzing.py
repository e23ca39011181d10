"""What must hold of any text as a formula. atheris and Hypothesis both drive it."""

import json

from calc import CaseRefused, calculate
from calc.formulas import FormulaFault, parse
from documents.workbook.cells import CellMap
from tests.calc.methodology.builders import equation, monthly, parameter, under

WORDS = [
    *(
        "0",
        "1",
        "2.5",
        "1e999",
        "1e-999",
        "M",
        "N",
        "V",
        "w",
        "kind",
        "absent",
        "H",
        "Y",
        "EG",
        "EF_grid",
        "days",
    ),
    *(
        "+",
        "-",
        "*",
        "/",
        "(",
        ")",
        ",",
        "<",
        "<=",
        ">",
        ">=",
        "==",
        "!=",
        "and",
        "or",
        "not",
        '"new"',
        "'x'",
    ),
    *("min(", "max(", "sum(", "if("),
]
_PARAMETERS = [
    parameter("M", "kg"),
    parameter("N", "t"),
    parameter("V", side="low"),
    parameter("w", side="low", intensive=True),
    parameter("kind", choices=["new", "old"]),
    parameter("absent"),
]
_VALUES = {
    "M": "500",
    "N": "0",
    "V": monthly(1, None, 3, gap_method="zero"),
    "w": monthly(1, 0, 2),
    "kind": "new",
}


def try_formula(text):
    try:
        node = parse(text)
    except FormulaFault as fault:
        assert fault.message and 0 <= fault.start <= fault.end <= len(text)
        return
    assert 0 <= node.start < node.end <= len(text)
    helpers = [equation("H", "V * 2"), equation("Y", text)]
    for equations, conditions in (
        ([*helpers, equation("X", "Y * T", "tCO2e", role="baseline")], []),
        ([helpers[0]], [{"id": "tried", "test": text}]),
    ):
        try:
            result = calculate(under(equations, _PARAMETERS, _VALUES, conditions))
        except CaseRefused as refused:
            assert all(fault.message and fault.path for fault in refused.faults)
        else:
            assert CellMap(json.loads(json.dumps(result.as_json()))["trace"]).working
