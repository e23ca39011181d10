"""Cases with a small methodology, and the worked ones."""

import json
from fractions import Fraction

from calc import calculate, load_case
from tests.calc.builders import case
from tests.calc.worked import CASES

FOLDER = CASES / "methodologies"
EXPECTED = json.loads((FOLDER / "expected.json").read_text())
REFUSED = [name for name in EXPECTED if "refused_at" in EXPECTED[name]]
ACCEPTED = [name for name in EXPECTED if name not in REFUSED]
MONTHS = [("2025-04-01", "2025-04-30"), ("2025-05-01", "2025-05-31"), ("2025-06-01", "2025-06-30")]
FIRST = "methodology.equations[0].formula"


def load(name):
    return load_case((FOLDER / f"{name}.json").read_bytes())


def parameter(symbol, unit="1", **more):
    return {"symbol": symbol, "unit": unit, **more}


def equation(symbol, formula, unit="1", **more):
    return {"symbol": symbol, "formula": formula, "unit": unit, **more}


def term(formula, role="baseline", symbol="X", **more):
    return equation(symbol, formula, **{"unit": "tCO2e", "role": role} | more)


def monthly(*values, **more):
    """None leaves its month with no reading."""
    months = zip(MONTHS, values, strict=True)
    readings = [
        {"from": first, "to": last, "value": value} for (first, last), value in months if value is not None
    ]
    return {"readings": readings, **more}


def under(equations, parameters=(), values=None, conditions=(), units=(), **changes):
    """A quarter. The constant T is one tonne of CO2e."""
    methodology = {
        "code": "M",
        "version": "2",
        "units": list(units),
        "parameters": [*parameters, parameter("T", "tCO2e", value="1")],
        "equations": list(equations),
        "conditions": list(conditions),
    }
    return case(**{"end": "2025-06-30", "methodology": methodology, "values": values or {}} | changes)


def giving(formula, unit="1", units=(), **stated):
    """A case whose reductions are the formula's value. Each parameter is stated as (value, unit)."""
    parameters = [parameter(symbol, unit) for symbol, (_, unit) in stated.items()]
    parameters.append(parameter("one", unit, value="1"))
    values = {symbol: value for symbol, (value, _) in stated.items() if value is not None}
    return under([equation("Y", formula, unit), term("Y / one * T")], parameters, values, units=units)


def tonnes(a_case) -> Fraction:
    return calculate(a_case).reductions_tco2
