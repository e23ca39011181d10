"""A deficit, once on record, is lost by no later change."""

from datetime import date

import pytest

from common.errors import Refused
from monitoring.amendments import in_question
from satyapan.demo import projects
from tests.registry.credited import accepted, correct, submitted, withdraw_report

pytestmark = pytest.mark.usefixtures("plain_reports")


def with_opening_deficit(parties, tonnes):
    steps = projects.pumps(*parties)
    steps.add(
        "opening", "Elsewhere", periods="1", last_day=date(2025, 4, 30), credits="0", deficit_tco2=tonnes
    )
    steps.register()
    return steps


@pytest.mark.long
def test_an_adverse_correction_does_not_erase_a_certified_deficit(pumps):
    april = accepted(pumps, 4, new="350")
    withdraw_report(pumps, april)
    correct(pumps, april, "290", opinion="adverse")
    assert pumps.issue(accepted(pumps, 5)).issued == 36


@pytest.mark.parametrize(("registered", "stated"), [("50", "0"), ("0", "50")])
@pytest.mark.long
def test_an_adverse_first_period_carries_the_larger_opening_deficit(parties, registered, stated):
    steps = with_opening_deficit(parties, registered)
    steps.change("Elsewhere", deficit_tco2=stated)
    steps.start_review(may := submitted(steps, 5))
    steps.choose_opinion(may, "adverse", "The figures are not supported.")
    steps.sign(steps.prepare_report(may))
    steps.accept(may)
    assert steps.issue(accepted(steps, 6)).issued == 23


def test_an_opening_deficit_raised_during_the_first_review_stops_the_report(parties):
    steps = with_opening_deficit(parties, "5")
    may = submitted(steps, 5)
    steps.change("Elsewhere", deficit_tco2="50")
    with pytest.raises(Refused, match="lowers the credits of period 2"):
        steps.verify(may)


@pytest.mark.long
def test_an_opening_deficit_is_corrected_with_the_first_report_and_no_other(parties):
    steps = with_opening_deficit(parties, "5")
    may, june = accepted(steps, 5), accepted(steps, 6)
    withdraw_report(steps, june)
    with pytest.raises(Refused, match="accepted a report that rests on it"):
        steps.change("Elsewhere", deficit_tco2="100")
    correct(steps, june, "200")

    withdraw_report(steps, may)
    steps.change("Elsewhere", deficit_tco2="100")
    correct(steps, may, "200")
    assert "would give 46 credits, not 73" in in_question.flags(june)[0].message
    with pytest.raises(Refused, match="accepted a report that rests on it"):
        steps.change("Elsewhere", deficit_tco2="5")
