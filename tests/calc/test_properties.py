from copy import deepcopy
from fractions import Fraction

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from calc import CaseRefused, calculate
from tests.calc.builders import shown
from tests.calc.strategies import PUBLISHED_TDL, cases
from tests.calc.worked import EXPECTED, load

seeded = settings(
    max_examples=60,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)


def shuffled(value, random):
    if isinstance(value, dict):
        return {name: shuffled(member, random) for name, member in value.items()}
    if isinstance(value, list):
        return random.sample([shuffled(item, random) for item in value], len(value))
    return value


def substance(case):
    result = calculate(case)
    output = result.as_json()
    return (
        (result.baseline_tco2, result.project_tco2, result.leakage_tco2, result.credits),
        {source["id"]: (source["ef"], source["tdl"], source["tco2"]) for source in output["sources"]},
        sorted((check["code"], check["message"]) for check in output["checks"]),
        sorted((made["title"], made["chosen"]["label"]) for made in output["decisions"]),
    )


def places(value):
    members = (
        value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    )
    for key, member in members:
        yield value, key
        yield from places(member)


@seeded
@given(cases(tdl=PUBLISHED_TDL, one_fuel=True), st.integers(1, 5000))
def test_more_project_consumption_never_raises_the_reductions(case, extra):
    more = deepcopy(case)
    more["sources"][0]["mwh"] += extra
    assert calculate(more).reductions_tco2 <= calculate(case).reductions_tco2


@seeded
@given(cases(), st.randoms(use_true_random=False))
def test_the_order_of_lists_changes_nothing(case, random):
    assert substance(shuffled(case, random)) == substance(case)


@seeded
@given(cases())
def test_no_loser_gives_lower_reductions(case):
    result = shown(case)
    for decision in result["decisions"]:
        assert decision["chosen"]["reductions_tco2"] == result["reductions_tco2"]
        for loser in decision["losers"]:
            assert Fraction(loser["reductions_tco2"]) >= Fraction(result["reductions_tco2"])


@settings(seeded, max_examples=300)
@given(
    st.sampled_from(list(EXPECTED)), st.sampled_from([None, True, 0, -1, "", "ipcc", [], [0], {}]), st.data()
)
def test_a_damaged_case_gives_a_result_or_a_refusal_with_paths(name, junk, data):
    case = load(name)
    parent, key = data.draw(st.sampled_from(list(places(case))))
    parent[key] = junk
    try:
        assert shown(case)["credits"] >= 0
    except CaseRefused as refused:
        assert refused.faults
        assert all(fault.path and fault.message for fault in refused.faults)
