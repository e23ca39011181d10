"""Random cases that the engine accepts."""

from hypothesis import strategies as st

from tests.calc.builders import PROOF, case, coal, gas

ROLES = ["baseline", "project", "leakage"]
# A few round values make ties, where the rules are at their most delicate, common.
MWH = st.sampled_from([0, 500, 1000]) | st.integers(0, 5000)
PUBLISHED_TDL = st.sampled_from([{"value": value, "year": 2024} for value in ("0.02", "0.15")])
ANY_TDL = st.sampled_from(["default", "default", "default_by_role"]) | PUBLISHED_TDL


@st.composite
def fuel_lines(draw, fuels):
    line = draw(st.sampled_from(fuels))(draw(st.integers(60, 200)) * 100)
    return line | dict.fromkeys(draw(st.sets(st.sampled_from(["ncv", "ef"]))), "ipcc")


@st.composite
def records(draw, fuels):
    return {
        "generated_mwh": draw(st.integers(500, 3000)),
        "heat_gj": draw(st.sampled_from([0, 2000, 4500])),
        "fuels": draw(st.lists(fuel_lines(fuels), min_size=1, max_size=3)),
    }


@st.composite
def plants(draw, name, one_fuel):
    fuels = [draw(st.sampled_from([coal, gas]))] if one_fuel else [coal, gas]
    return {"id": name, **draw(records(fuels)), "history": draw(records(fuels))}


@st.composite
def sites(draw, name, tdl, one_fuel):
    return {
        "id": name,
        "scenario": draw(st.sampled_from("CBA")),
        "case": draw(st.sampled_from(["C.III", "C.II", "C.I"])),
        "case_doubted": draw(st.booleans()),
        **PROOF,
        "tdl": draw(tdl),
        "captive_option": draw(st.sampled_from(["B1", "B1", "B2"])),
        "heat": "allocate",
        "boiler_efficiency": draw(st.sampled_from(["default", "0.85"])),
        "fuel_mix": draw(st.sampled_from(["conservative_average", "extremes", "average"])),
        "fuel_mix_justification": "Fixed by the state's order.",
        "plants": [draw(plants(f"unit {n}", one_fuel)) for n in range(draw(st.integers(1, 2)))],
    }


@st.composite
def cases(draw, tdl=ANY_TDL, one_fuel=False):
    names = [f"site {n}" for n in range(draw(st.integers(1, 3)))]
    roles = ["project", *draw(st.lists(st.sampled_from(ROLES), min_size=1, max_size=5))]
    return case(
        sites=[draw(sites(name, tdl, one_fuel)) for name in names],
        sources=[
            {"id": f"source {n}", "role": role, "site": draw(st.sampled_from(names)), "mwh": draw(MWH)}
            for n, role in enumerate(roles)
        ],
    )
