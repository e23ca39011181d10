import math
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calc import calculate
from calc.vintages import followed_by
from tests.calc.builders import case, refused_at, rulings


def reducing(tonnes, **more):
    role = "project" if tonnes.startswith("-") else "baseline"
    return case(other=[{"id": "term", "role": role, "tco2": tonnes.lstrip("-")}], **more)


def period(*reductions, brought="0"):
    vintages = []
    for tonnes in reductions:
        vintages = followed_by(vintages, reducing(tonnes, deficit_tco2=brought))
    return vintages


@pytest.mark.parametrize(
    ("reductions", "brought", "credits", "carried"),
    [
        (["1517", "-1326"], "0", [191, 0], "0"),
        (["1516.97988", "-1325.5164"], "0", [190, 0], "0"),
        (["100", "30", "-50.2"], "0", [79, 0, 0], "0"),
        (["100", "-50", "80"], "0", [50, 0, 80], "0"),
        (["100", "-20", "-30"], "0", [50, 0, 0], "0"),
        (["10.9", "-10.3"], "0", [0, 0], "0.3"),
        (["100", "-150", "80"], "0", [0, 0, 30], "0"),
        (["100", "-80"], "40", [0, 0], "20"),
        (["-50", "80"], "0", [0, 30], "0"),
    ],
)
def test_a_later_deficit_is_taken_from_the_latest_credits_first(reductions, brought, credits, carried):
    vintages = period(*reductions, brought=brought)
    assert [vintage.result.credits for vintage in vintages] == credits
    assert vintages[-1].result.deficit_tco2 == Fraction(carried)
    assert [calculate(vintage.case) for vintage in vintages] == [vintage.result for vintage in vintages]


@given(st.lists(st.decimals(-500, 500, places=2), min_size=1, max_size=4), st.decimals(0, 300, places=2))
def test_a_period_never_certifies_more_than_its_net_nor_loses_a_deficit(reductions, brought):
    vintages = period(*map(str, reductions), brought=str(brought))
    net = Fraction(sum(reductions) - brought)
    credits, carried = sum(vintage.result.credits for vintage in vintages), vintages[-1].result.deficit_tco2
    assert credits <= max(0, math.floor(net))
    assert net - len(reductions) < credits - carried <= net
    assert not (credits and carried)


def test_the_ruling_is_named_only_where_it_moved_a_figure():
    assert ["set_off" in rulings(each.case) for each in period("100", "-50", "80")] == [True, True, False]


@pytest.mark.parametrize("name", ["credits_given_up", "deficit_set_off"])
@pytest.mark.parametrize("value", [-1, "0.5", None])
def test_only_whole_credits_are_set_off(name, value):
    assert refused_at(reducing("100", **{name: value})) == [name]


def test_a_set_off_beyond_the_deficit_earns_nothing():
    assert calculate(reducing("-5", deficit_set_off=100)).credits == 0
