"""No list makes a query for each of its rows."""

from collections import Counter
from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.core.files.base import ContentFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from api.urls import RESOURCES
from evidence.store import add_evidence
from methodologies.drafting import start_draft
from monitoring.metering.readings import NewReading
from registry.double_counting.overlaps import clear_overlap
from registry.models import OutsideRecord, Overlap
from satyapan.demo import projects
from satyapan.demo.revising import Revising
from tests.api.programs import Program, item_page
from tests.registry import credited
from verification.review import notes

PAGED = [r.route for r in RESOURCES if "get" in r.operations and r.operations["get"].is_paged]


def queries(program, route, **query):
    """How often each statement ran, whatever its conditions; and the number of rows."""
    program.get(route, **query)
    with CaptureQueriesContext(connection) as captured:
        rows = len(program.listed(route, **query))
    return Counter(each["sql"].split(" WHERE ")[0] for each in captured), rows


def assert_constant(few, many, route):
    assert few[1] < many[1], route
    assert {sql: n for sql, n in many[0].items() if n > max(few[0][sql], 1)} == {}, route


@pytest.fixture(autouse=True)
def no_tally(settings):
    settings.API_CALLS_A_MINUTE = 10**9


@pytest.mark.long
def test_paged_lists(parties, plain_reports):
    for __ in range(2):
        steps = projects.pumps(*parties)
        steps.register()
        period = credited.submitted(steps)
        steps.move(steps.entity["signatory"], period, "withdraw", "Too soon.")
        steps.submit(period)
        steps.start_review(period)
        finding = steps.raise_finding(period, "CL", "Whose?", "Say whose.")
        steps.reply(finding, "Ours.", ContentFile(b"Ours", "register.txt"))
        steps.assess(period, finding, "closed")
        for text in "ab":
            notes.add_note(steps.acva["verifier"], period.id, text=text)
        steps.approve_rest(period)
        steps.sign(steps.prepare_report(period))
        steps.accept(period)
        for warning in Overlap.objects.filter(cleared_at=None, holds_issuance=True):
            clear_overlap(steps.registry["admin"], warning.id, seen=warning.facts, reason="A twin.")
        steps.issue(period)
        steps.add_bill("New motors", period.start, period.end, **{"import": "1"})
        Revising.start(steps, date(2025, 7, 1)).change("Dye house", tdl_option="default")
        Revising(steps, steps.project.revisions.get().id).send()
        letter = add_evidence(steps.registry["admin"], ContentFile(b"Done", "letter.txt"), "other")
        about = {"project": steps.project, "subject_id": steps.project.id, "document": letter}
        OutsideRecord.objects.create(kind="registration", reference="X", decided_on=period.end, **about)
        start_draft(steps.registry["admin"])

    entity, acva, registry = (Program(staff["admin"]) for staff in parties)
    only = {
        "double-counting/": [registry],
        "methodology-drafts/": [registry],
        "periods/<uuid:id>/notes/": [acva],
    }
    for route, filters in (*((route, {}) for route in PAGED), ("findings/", {"status": "closed"})):
        for program in only.get(route, (entity, acva, registry)):
            url = route.replace("<uuid:id>", str(period.id))
            assert_constant(
                queries(program, url, page_size=1, **filters), queries(program, url, **filters), route
            )


def test_lists_within_a_period(factory):
    period, program = factory.open(date(2025, 4, 1), date(2025, 4, 30)), Program(factory.preparer)
    meter, fuel = item_page(factory, period, "New ring frames"), item_page(factory, period, "Natural gas")
    routes, counted = (f"{meter}readings/", f"{meter}bills/", f"{fuel}deliveries/"), []
    for days in (range(1), range(1, 5)):
        for day in (period.start + timedelta(days=n) for n in days):
            paper = factory.cite(ContentFile(str(day).encode(), "invoice.txt"))
            factory.type_readings("New ring frames", [NewReading("import", day, day, Decimal(1))])
            factory.add_bill("New ring frames", day, day, cited=paper, **{"import": "1"})
            factory.add_delivery("Natural gas", day, "1", "t", document_id=paper[0])
        counted.append([queries(program, route) for route in routes])
    for few, many, route in zip(*counted, routes, strict=True):
        assert_constant(few, many, route)


def test_parameters_with_their_verdicts(pumps, in_review):
    program, route = Program(pumps.acva["verifier"]), f"periods/{in_review.id}/parameters/"
    pumps.judge(in_review, "Grid losses (TDL)", "approved")
    few = queries(program, route, status="approved")
    pumps.approve_rest(in_review)
    assert_constant(few, queries(program, route, status="approved"), route)
