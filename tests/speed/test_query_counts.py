"""No page makes a query for each thing that it shows. The registry's and the API's lists are tested there."""

from collections import Counter
from datetime import date
from itertools import count

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from accounts import services
from accounts.models import Kind, Role, Sector
from accounts.organisations import accreditation
from accounts.organisations.people import add_member
from satyapan.demo import projects
from satyapan.demo.papers import paper
from tests.pages import client_of
from tests.registry.credited import accepted, submitted
from verification.review import notes, verdicts

pytestmark = [pytest.mark.usefixtures("plain_reports"), pytest.mark.long]


def queries(parties, paths):
    """How often each page ran each statement, whatever its conditions."""
    counts, opened = Counter(), set()
    for member in (
        parties[0]["admin"],
        parties[1]["admin"],
        parties[1]["lead_verifier"],
        parties[2]["admin"],
    ):
        browser = client_of(member)
        for name, path in paths.items():
            if browser.get(path).status_code == 200:
                opened.add(name)
                with CaptureQueriesContext(connection) as made:
                    browser.get(path)
                # PostgreSQL's cursors each have a name of their own.
                statements = (q["sql"].split(" WHERE ")[0].split(" CURSOR ")[-1] for q in made)
                counts.update((member.kind, *member.roles, name, statement) for statement in statements)
    assert opened == set(paths)
    return counts


def routes(names, *args):
    return {name: reverse(name, args=args) for name in names.split()}


def assert_constant(parties, grow, paths):
    grow()
    few = queries(parties, paths)
    grow()
    grow()
    assert queries(parties, paths) - few == {}


def test_the_desk_as_a_period_gains_parameters_verdicts_findings_and_notes(parties):
    def desk(sources):
        steps, names = projects.pumps(*parties), [f"Motor {number}" for number in range(sources)]
        for name in names:
            steps.add("source", name, "Dye house", role="project")
            steps.add_meter(name, f"{name} of {sources}")
        steps.register()
        period = projects.pumps_period(steps, date(2025, 4, 1), date(2025, 4, 30))
        for name in names:
            steps.type_monthly(period, name, "1")
        steps.submit(period)
        steps.start_review(period)
        key = next(s.row["key"] for s in steps.review(period).standings if s.row["kind"] == "metered")
        for name in names:
            finding = steps.raise_finding(period, "CL", name, "Whose is it?", "Grid losses (TDL)")
            steps.reply(finding, "Ours.", paper("register.pdf", "Register", name))
            steps.assess(period, finding, "closed")
            seen = {key: steps.review(period).standing(key).seen}
            verdicts.judge(steps.acva["verifier"], period.id, seen, "commented", "Whence?")
            verdicts.reply(steps.preparer, period.id, key, "The log.")
            for about in (key, ""):
                notes.add_note(steps.acva["verifier"], period.id, key=about, text=name)
        steps.approve_rest(period)
        tabs = routes("period parameters invoices findings casework period-report period-result", period.id)
        of_project = routes("project project-findings documents", steps.project.id)
        return queries(parties, tabs | of_project | routes("parameter", period.id, key))

    few = desk(1)
    assert desk(4) - few == {}


def test_a_project_as_it_gains_periods(pumps, parties):
    months = count(4)

    def grow():
        period = submitted(pumps, next(months))
        pumps.start_review(period)
        pumps.assess(period, pumps.raise_finding(period, "CL", "Whose?", "Say whose."), "closed")
        pumps.approve_rest(period)
        pumps.sign(pumps.prepare_report(period))
        pumps.accept(period)
        pumps.issue(period)

    paths = routes("project project-activity project-findings documents", pumps.project.id)
    paths |= routes("notifications home all-work") | routes("public-project", pumps.project.serial)
    assert_constant(parties, grow, paths)


def test_home_as_reports_are_withdrawn(parties):
    numbers = count()

    def grow():
        steps, number = projects.pumps(*parties), next(numbers)
        steps.add_meter("Old motors", f"O-{number}")
        steps.add_meter("New motors", f"N-{number}")
        steps.register()
        first, _ = accepted(steps), accepted(steps, 5)
        steps.move(steps.acva["lead_verifier"], first, "retract", "Misread.")

    assert_constant(parties, grow, routes("home"))


def test_people_and_organisations(parties):
    numbers = count()

    def grow():
        agency = services.create_organisation(kind=Kind.ACVA, name=f"Agency {(number := next(numbers))}")
        dates = {"valid_from": date(2025, 1, 1), "valid_to": date(2099, 1, 1)}
        accreditation.grant(
            parties[2]["admin"], agency.id, sectors=Sector.values, number=f"A-{number}", **dates
        )
        services.create_organisation(kind=Kind.ENTITY, name=f"Applicant {number}", status="pending")
        for organisation in (agency, *(staff.organisation for staff in parties)):
            user = services.create_user(email=f"{next(numbers)}@people.example", name="Admin", password=None)
            add_member(organisation, user, [Role.ADMIN])

    paths = routes("people organisations home") | routes("organisation", parties[1].organisation.id)
    assert_constant(parties, grow, paths)
