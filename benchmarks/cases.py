"""The cases to time: the worked ones, and generated ones of any size."""

import json
from collections.abc import Sequence
from datetime import date, timedelta
from itertools import pairwise
from pathlib import Path
from random import Random
from typing import Any

from calc import CaseRefused, calculate

Json = dict[str, Any]

_WORKED = Path(__file__).parent.parent / "tests" / "calc" / "cases"
_START = date(2025, 4, 1)
_ROLES = ("baseline", "project", "leakage")
_SOURCES_PER_SITE = 10


def worked() -> dict[str, Json]:
    """Those that are accepted, since a refused case has no workbook."""
    paths = [path for path in sorted(_WORKED.glob("*.json")) if not path.name.startswith("expected")]
    every = {path.stem: json.loads(path.read_bytes(), parse_float=str) for path in paths}
    return {name: case for name, case in every.items() if _is_accepted(case)}


def generated(count: int) -> dict[str, Json]:
    """By turns, a factory of 3 to 30 sources, and a power plant with 12 to 90 daily readings."""
    random = Random(0)
    return {
        f"generated-{number}": (
            with_readings(units=1, days=random.randint(12, 90))
            if number % 2
            else with_sources(random.randint(3, 30))
        )
        for number in range(count)
    }


def with_equations(count: int) -> Json:
    """A chain of terms. Each has its own parameter, a branch, a conversion and a sum over twelve readings."""
    starts = [date(2025 + month // 12, month % 12 + 1, 1) for month in range(3, 16)]
    months = [(first, after - timedelta(days=1)) for first, after in pairwise(starts)]
    formula = "if(M{0} > 0, M{0} * EF * sum(w * {0}) / 12, 0) + min(BE{1}, M{0} * EF)"
    numbers = range(2, count)
    equations = [{"symbol": f"BE{each}", "unit": "tCO2e", "formula": "0"} for each in (0, 1)] + [
        {
            "symbol": f"BE{each}",
            "unit": "tCO2e",
            "role": "baseline",
            "formula": formula.format(each, each - 1),
        }
        for each in numbers
    ]
    masses: Json = {f"M{number}": f"{1000 + number}.5" for number in numbers}
    parameters: list[Json] = [{"symbol": symbol, "unit": "kgCH4"} for symbol in masses]
    parameters.append({"symbol": "w", "unit": "1", "side": "low", "intensive": True})
    return _under_a_methodology(parameters, equations, masses | {"w": _series(months, Random(count), 1)})


def with_series(pairs: int) -> Json:
    """For each pair, a year of daily volumes and methane fractions. The gas meter was calibrated late."""
    random = Random(pairs)
    days = [(_START + timedelta(days=number),) * 2 for number in range(365)]
    meter = {"class": "1", "interval_months": 12, "calibrations": [{"date": "2025-06-01", "error": "0"}]}
    parameters: list[Json] = [{"symbol": "rho", "unit": "kgCH4/Nm3", "value": "0.716"}]
    equations, values = [], {}
    for pair in range(pairs):
        parameters += [
            {"symbol": f"V{pair}", "unit": "Nm3", "side": "low"},
            {"symbol": f"w{pair}", "unit": "1", "side": "low", "intensive": True},
        ]
        formula = f"sum(V{pair} * w{pair}) * rho * EF"
        equations.append({"symbol": f"BE{pair}", "unit": "tCO2e", "role": "baseline", "formula": formula})
        values[f"V{pair}"] = _series(days, random, 20_000) | {"meter": meter}
        values[f"w{pair}"] = _series(days, random, 1)
    return _under_a_methodology(parameters, equations, values)


def _series(periods: Sequence[Sequence[date]], random: Random, most: int) -> Json:
    return {
        "readings": [
            {"from": str(first), "to": str(last), "value": f"{random.uniform(0.4, 0.6) * most:.3f}"}
            for first, last in periods
        ]
    }


def _under_a_methodology(parameters: list[Json], equations: list[Json], values: Json) -> Json:
    potential = {"symbol": "EF", "unit": "tCO2e/tCH4", "value": "29.8"}
    methodology = {
        "code": "Timed",
        "version": "1",
        "parameters": [potential, *parameters],
        "equations": equations,
    }
    year = {"format": 1, "rulebook": "bm-t-003", "start": str(_START), "end": "2026-03-31"}
    return year | {"methodology": methodology, "values": values}


def with_sources(count: int) -> Json:
    """Ten sources to a site, each site with the grid and a diesel plant on IPCC's values."""
    random = Random(count)
    sources = [
        {
            "id": f"source {number}",
            "role": _ROLES[number % len(_ROLES)],
            "site": f"site {number // _SOURCES_PER_SITE}",
            "mwh": _mwh(random),
        }
        for number in range(count)
    ]
    sites = [_site(name, random) for name in dict.fromkeys(source["site"] for source in sources)]
    return _case(days=365) | {"sites": sites, "sources": sources}


def with_readings(*, units: int, days: int) -> Json:
    """Each unit has a reading of its export for every day."""
    random = Random(units * days)
    dates = [(_START + timedelta(days=day)).isoformat() for day in range(days)]
    generation = [
        {
            "id": f"unit {number}",
            "recipient": "grid",
            "baseline_ef": "combined_margin",
            "import_mwh": _mwh(random),
            "export_mwh": {"readings": [{"from": day, "to": day, "mwh": _mwh(random)} for day in dates]},
        }
        for number in range(units)
    ]
    return _case(days) | {"generation": generation}


def _is_accepted(case: Json) -> bool:
    try:
        calculate(case)
    except CaseRefused:
        return False
    return True


def _case(days: int) -> Json:
    end = _START + timedelta(days=days - 1)
    period = {"start": _START.isoformat(), "end": end.isoformat()}
    return {"format": 1, "rulebook": "bm-t-003", **period, "grid": {"combined_margin": "0.736398"}}


def _site(name: str, random: Random) -> Json:
    tonnes = random.randint(900, 1200)
    diesel = {"fuel": "gas_diesel_oil", "quantity": tonnes, "unit": "t", "ncv": "ipcc", "ef": "ipcc"}
    plant = {"id": "diesel set", "generated_mwh": 4000, "fuels": [diesel]}
    supply = {"scenario": "C", "case": "C.III", "captive_option": "B1", "tdl": "default"}
    return {"id": name, **supply, "plants": [plant]}


def _mwh(random: Random) -> str:
    return f"{random.uniform(10, 500):.3f}"
