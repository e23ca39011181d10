"""Lakh grouping is one person's view of the pages, and of nothing else."""

from datetime import date

import pytest

from accounts.lakh_grouping import regrouped
from common import formats
from satyapan.demo import projects
from tests.pages import client_of, send, text_of


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        ("99999.12345", "99,999.12345"),
        ("100000", "1,00,000"),
        ("-1234567.891234", "−12,34,567.891234"),
        ("123456789012", "1,23,45,67,89,012"),
    ],
)
def test_a_figure_is_regrouped_in_lakhs_and_crores(value, shown):
    with formats.noting_large_numbers() as written:
        page = f"<td>{formats.number(value)}</td>"
    assert regrouped(page, written) == f"<td>{shown}</td>"


@pytest.mark.parametrize(
    "page",
    [
        "<p>Meters 101,102 were changed.</p>",
        "<p>7,250,000, 250,000,1 and 0.250,000</p>",
        '<input value="250,000">',
        "<textarea>\n250,000</textarea>",
    ],
)
def test_what_people_typed_and_what_forms_send_back_stay_as_they_are(page):
    assert regrouped(page, {"250,000"}) == page


def test_the_choice_holds_on_that_persons_pages_alone(pumps, parties):
    period = projects.pumps_period(pumps, date(2025, 4, 1), date(2025, 6, 30), old="765432", new="165")
    pumps.submit(period)
    chooser, colleague = client_of(parties[0]["preparer"]), client_of(parties[0]["signatory"])
    figure = period.latest_submission.current_run.outcome.credits
    in_thousands = f"{figure:,}"
    in_lakhs = f"{figure // 100_000},{figure // 1000 % 100:02},{figure % 1000:03}"
    assert 10**6 < figure < 10**7

    send(chooser, "/accounts/numbers/", grouping="lakhs")
    own = text_of(chooser.get(period.get_absolute_url()))
    assert in_lakhs in own and in_thousands not in own
    assert in_lakhs not in text_of(colleague.get(period.get_absolute_url()))
    for url in (f"/api/v1/periods/{period.id}/", "/periods/?format=csv"):
        assert chooser.get(url).getvalue() == colleague.get(url).getvalue()

    send(chooser, "/accounts/numbers/", grouping="thousands")
    assert in_thousands in text_of(chooser.get(period.get_absolute_url()))
