"""Issuance is requested within the settings' years of the crediting period's end."""

import pytest

from common.errors import Refused
from registry.credits import ledger
from satyapan.demo import projects
from tests.projects.renewing import register_as_renewable
from tests.registry.credited import accepted, correct, withdraw_report
from tests.registry.test_scheme import change


@pytest.mark.long
def test_a_late_report_earns_nothing_but_lateness_undoes_no_issuance(parties, plain_reports):
    steps = register_as_renewable(projects.pumps(*parties))
    change(steps, issuance_within_years=1)
    period = accepted(steps)
    assert not period.awaits_issuance
    with pytest.raises(Refused, match="had to be requested by 30 Apr 2026"):
        steps.issue(period)
    change(steps, issuance_within_years=60)
    period.refresh_from_db()
    assert period.awaits_issuance and steps.issue(period).issued == 73
    change(steps, issuance_within_years=1)
    withdraw_report(steps, period)
    correct(steps, period, "190")
    assert ledger.statement(period).to_cancel == {} and steps.issue(period).issued == 7
