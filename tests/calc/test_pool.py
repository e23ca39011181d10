from fractions import Fraction
from types import SimpleNamespace

import pytest

from calc.parsing.case import Case
from calc.rules.pool import Pool, Trends
from calc.rules.sources import ConsumptionBalance, Trend


def site(baseline, project, **options):
    field = Case({"tdl": "default", "grid_option": "A2"} | options).field
    return SimpleNamespace(
        field=field, load=SimpleNamespace(balance=ConsumptionBalance(Fraction(baseline), project))
    )


@pytest.mark.parametrize(
    ("options", "with_it"),
    [
        ({"tdl": "default_by_role"}, Trends(tdl=Trend.LEVEL, grid_factor=Trend.RISING)),
        ({"grid_option": "A1"}, Trends(tdl=Trend.RISING, grid_factor=Trend.LEVEL)),
    ],
)
def test_a_site_that_leaves_the_pool_takes_its_consumption_and_its_dissent(options, with_it):
    mill, shed = site(100, 90), site(0, 20, **options)
    pool = Pool.of([mill, shed])
    assert pool.trends == with_it
    assert pool.without([shed]).trends == Trends(Trend.FALLING, Trend.FALLING)
