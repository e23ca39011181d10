from datetime import date
from decimal import Decimal

import pytest
from django.urls import reverse

from common.errors import Refused
from projects import services
from projects.details import details, estimate_for
from satyapan.demo import projects
from tests.pages import client_of, send


def set_crediting(steps, start, end):
    seen = services.revision(steps.project)
    services.set_crediting_period(steps.preparer, steps.project.id, seen=seen, start=start, end=end)
    steps.project.refresh_from_db()


@pytest.mark.parametrize(
    ("start", "end", "message"),
    [
        (date(2024, 12, 31), date(2026, 1, 1), "from 1 Jan 2025"),
        (date(2025, 4, 1), date(2035, 4, 1), "31 Mar 2035 or earlier"),
        (date(2025, 4, 1), date(2025, 3, 31), "after the first"),
    ],
)
def test_the_crediting_period_follows_the_scheme_settings(parties, start, end, message):
    with pytest.raises(Refused, match=message):
        set_crediting(projects.pumps(*parties), start, end)


def test_estimates_are_asked_again_when_the_years_change(parties):
    steps = projects.pumps(*parties)
    set_crediting(steps, date(2025, 4, 1), date(2028, 3, 31))
    with pytest.raises(Refused, match="Yearly estimates"):
        steps.send_for_registration()
    send(
        client_of(steps.preparer),
        reverse("project-estimates", args=[steps.project.id]),
        year_1="1,00,000",
        year_3="5",
    )
    steps.project.refresh_from_db()
    assert steps.project.estimates == ["100000", "100000", "5"]


def test_an_estimate_is_cut_to_a_period_by_days(pumps):
    estimate = estimate_for(details(pumps.project), date(2026, 3, 1), date(2026, 5, 12))
    assert round(estimate, 6) == Decimal(900) * 73 / 365


def test_details_are_fixed_once_registered(pumps):
    with pytest.raises(Refused, match="fixed once"):
        set_crediting(pumps, date(2025, 1, 1), date(2030, 1, 1))
