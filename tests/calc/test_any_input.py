"""Whatever comes in, what comes out is a result or a refusal."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calc import CaseRefused, calculate, load_case
from calc.rulebooks import RULEBOOKS
from tests.calc.worked import CASES, EXPECTED

SEEDED = settings(derandomize=True, database=None, deadline=None)
AWKWARD = [
    *(None, True, "", " ", "\ud800", [], {}, [[]], [{}], [None]),
    *(0, -1, 1, 2, "0.5", "1e-100", "9" * 18, "NaN", "1e999999999"),
    *("0001-01-01", "9999-12-31", "2025-02-30", "2025-04-01", "2025-04-30"),
    *("ipcc", "default", "baseline", "leakage", "B", "C", "D", "days", "highest_daily", "first_batch"),
    *RULEBOOKS,
]


def places(holder, shape):
    """Each (group or list, key) that holds a value, or that the format allows to."""
    if isinstance(holder, list):
        for index, item in enumerate(holder):
            yield holder, index
            yield from places(item, shape)
    elif isinstance(holder, dict):
        for name, inner in shape.items():
            yield holder, name
            yield from places(holder.get(name), inner or {})


def is_filled(holder, key):
    return isinstance(holder, list) or key in holder


def mutate(a_case, draw):
    everywhere = list(places(a_case, RULEBOOKS["bm-t-003"].shape))
    filled = [place for place in everywhere if is_filled(*place)]
    holder, key = draw(st.sampled_from(filled) | st.sampled_from(everywhere))
    misplaced = [group[name] for group, name in filled]
    value = draw(st.sampled_from([..., *AWKWARD]) | st.sampled_from(misplaced))
    if value is not ...:
        holder[key] = json.loads(json.dumps(value))
    elif is_filled(holder, key):
        del holder[key]


def assert_answered(data):
    try:
        result = calculate(load_case(data))
    except CaseRefused as refused:
        assert refused.faults
        assert all(fault.message for fault in refused.faults)
    else:
        assert json.loads(json.dumps([result.as_json(), result.carry_over]))[0]["credits"] >= 0


@pytest.mark.parametrize("name", EXPECTED)
@settings(SEEDED, max_examples=12)
@given(data=st.data())
def test_a_worked_case_with_its_fields_changed(name, data):
    a_case = json.loads((CASES / f"{name}.json").read_text())
    for _ in range(data.draw(st.integers(1, 3))):
        mutate(a_case, data.draw)
        assert_answered(json.dumps(a_case))


@settings(SEEDED, max_examples=200)
@given(st.sampled_from(sorted(EXPECTED)), st.integers(0, 1500), st.integers(0, 3), st.binary(max_size=3))
def test_a_worked_case_with_its_bytes_changed(name, start, length, noise):
    data = (CASES / f"{name}.json").read_bytes()
    assert_answered(data[:start] + noise + data[start + length :])


@settings(SEEDED, max_examples=200)
@given(st.binary() | st.text('{}[]",:-.e019 \\u'))
def test_raw_bytes_and_text(data):
    assert_answered(data)
