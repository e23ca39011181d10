"""Edits of every shared record, interleaved with every move, over three periods.

The model is a fresh calculation from today's records. It imports nothing that records, judges or carries over
an amendment, and it learns what is in question as a stranger would, from the look-up of serials.
"""

import os
from contextlib import suppress
from datetime import date
from decimal import Decimal

import pytest
from django.apps import apps
from django.db import transaction
from django.urls import reverse
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from calc.questions.model import Origin
from common.errors import Forbidden, Refused
from monitoring.checks import all_checks
from monitoring.fuel import deliveries
from monitoring.metering.readings import NewReading
from monitoring.periods.answer_set import answer_sets_of
from monitoring.results import runs
from monitoring.snapshotting.cases import compute
from monitoring.snapshotting.taking import take_snapshot
from projects.plan.answers import AnswerInput
from registry.models import Block
from registry.public import register
from satyapan.demo import projects
from tests.monitoring.amendments import plants
from tests.monitoring.snapshots import on_the_data
from tests.pages import client_of, send
from tests.replay import replayed

# Set it for a deep run, which also takes a new seed and shrinks what it finds.
EXAMPLES = int(os.environ.get("SATYAPAN_ORDERS", 0))
MONTHS, THEIRS = (4, 5, 6), "THEIRS-A"
BILLED_DAYS = [
    *map(plants.days_of, MONTHS),
    (date(2025, 4, 1), date(2025, 5, 1)),
    (date(2025, 4, 16), date(2025, 5, 15)),
    (date(2025, 6, 16), date(2025, 7, 15)),
]
months, points, one_of = st.sampled_from(MONTHS), st.sampled_from("AB"), st.sampled_from


def is_blocked(snapshot, vintage):
    """The document of a later certificate is the later period's to attach."""
    dates = (row for row in snapshot["parameters"] if row["field"] == "date")
    later = {row["item"] for row in dates if row["value"] > snapshot["period"]["end"]}
    return any(
        not (check["code"] == "evidence_missing" and check["item"] in later)
        for check in on_the_data(all_checks(snapshot, [vintage]))
    )


def fresh_credits(project):
    """By period. One that is refused, blocked or on another's meter gives none, and nor does any after it."""
    found, carried = {}, {}
    if project.items.filter(name=THEIRS).exists():
        return found
    for period in project.periods.all():
        snapshot = take_snapshot(period, answer_sets_of(period))
        [vintage] = compute(snapshot, [], carried)
        if not vintage.result or is_blocked(snapshot, vintage):
            break
        found[period.number], carried = vintage.result.credits, vintage.carried_forward
    return found


def sound_credits(project):
    """By period: in force, and not in question."""
    found = {}
    if Block.objects.filter(project=project).exists():
        for stretch in register.look_up(f"P{project.serial:05}-V2025-1 to 99999999")[1]:
            number = stretch.issuance.period.number
            found[number] = found.get(number, 0) + stretch.credits * (stretch.status == "issued")
    return found


class Project(RuleBasedStateMachine):
    def __init__(self, steps, *, edits_after_issuance):
        super().__init__()
        self.steps, self.edits_after_issuance = steps, edits_after_issuance
        self.assessed = {}  # by period, what today's records gave at its last assessment
        self.savepoint = transaction.savepoint()
        steps.project.refresh_from_db()

    def teardown(self):
        """Whatever happened, everyone then tries to take each submitted period as far as it will go."""
        try:
            for period in self.steps.project.periods.exclude(status="draft"):
                self.go_on(period.start.month, 7)
            self.no_sound_credit_exceeds_todays_records()
        finally:
            transaction.savepoint_rollback(self.savepoint)

    @invariant()
    def no_sound_credit_exceeds_todays_records(self):
        sound = {number: credits for number, credits in sound_credits(self.steps.project).items() if credits}
        fresh = fresh_credits(self.steps.project) if sound else {}
        for number, credits in sound.items():
            today = fresh.get(number, 0)
            assert credits <= today or today >= self.assessed.get(number, credits), (number, credits, today)

    def period(self, month):
        return self.steps.project.periods.get(start__month=month)

    def meter(self, point):
        return self.steps.project.items.get(kind="meter", parent__name=point).name

    def may_edit(self):
        return self.edits_after_issuance or not Block.objects.filter(project=self.steps.project).exists()

    # Moves

    def _go_on(self, period):
        steps = self.steps
        match period.status:
            case "draft" | "returned" | "withdrawn":
                steps.submit(period)
            case "submitted":
                steps.start_review(period)
            case "in_review":
                runs.recalculate(steps.preparer, period.id)
                steps.work()
                steps.approve_rest(period)
                steps.prepare_report(period)
            case "technical_review":
                steps.sign(period.reports.last())
            case "signed":
                steps.accept(period)
            case "accepted":
                steps.issue(period)

    @rule(month=months, moves=one_of([7, 1, 2, 3]))
    def go_on(self, month, moves):
        with suppress(Refused):
            for __ in range(moves):
                self._go_on(self.period(month))

    @rule(month=months, choice=st.integers(0, 5))
    def go_back(self, month, choice):
        steps, period = self.steps, self.period(month)
        lead, signatory, registrar = (
            steps.acva["lead_verifier"],
            steps.entity["signatory"],
            steps.registry["admin"],
        )
        undone = [(lead, "retract"), (registrar, "set-aside")]
        possible = {
            "submitted": [(signatory, "withdraw")],
            "in_review": [(lead, "return"), (signatory, "withdraw")],
            "returned": [(lead, "resume"), (signatory, "withdraw")],
            "technical_review": [(lead, "recall"), (steps.acva["technical_reviewer"], "send-back")],
            "signed": [(registrar, "reject"), (lead, "retract")],
            "accepted": undone,
            "issued": undone,
        }.get(period.status)
        with suppress(Refused, Forbidden):
            if possible:
                actor, name = possible[choice % len(possible)]
                steps.move(actor, period, name, "Because.")

    @precondition(lambda self: "amendment" in apps.all_models["monitoring"])
    @rule()
    def assess(self):
        lead = client_of(self.steps.acva["lead_verifier"])
        for listed in lead.get(reverse("api-amendments-list")).json()["results"]:
            page = reverse("amendment", args=[listed["id"]])
            if listed["state"] == "holds" and send(lead, page, reason="It stands.").status_code == 302:
                fresh = fresh_credits(self.steps.project)
                first = self.steps.project.periods.filter(
                    id__in=[p["period"] for p in listed["periods"]]
                ).first()
                self.assessed |= {number: fresh.get(number, 0) for number in range(first.number, 4)}


def edit(**strategies):
    """A change of a shared record, which the product may refuse."""

    def as_rule(change):
        def attempt(self, **drawn):
            with suppress(Refused), transaction.atomic():
                change(self, self.steps, **drawn)
            self.steps.work()

        attempt.__name__ = change.__name__
        return precondition(Project.may_edit)(rule(**strategies)(attempt))

    return as_rule


@edit(point=points, days=one_of(BILLED_DAYS), mwh=one_of(["3000", "5999.5", "6000", "9000"]))
def add_sales_bill(self, steps, point, days, mwh):
    steps.add_bill(point, *days, export=mwh)


@edit(point=points, days=one_of(BILLED_DAYS), mwh=one_of(["4000", "0.5", "0"]))
def add_import_bill(self, steps, point, days, mwh):
    steps.add_bill(point, *days, series="joint", **{"import": mwh})


@edit(point=points, mwh=one_of(["9000", "12000", "7000"]))
def add_aprils_import_bill(self, steps, point, mwh):
    steps.add_bill(point, *plants.APRIL, series="joint", **{"import": mwh})


@edit(point=points, mwh=one_of([None, "2000", "6000"]))
def change_or_remove_bill(self, steps, point, mwh):
    for bill in steps.item(point).readings.filter(series="invoice")[:1]:
        if mwh:
            plants.change_bill(steps, bill.first_day, point, export=mwh)
        else:
            plants.remove_bill(steps, bill.first_day, point)


@edit(point=points, month=months, series=one_of(["main", "check"]), mwh=one_of(["3000", "6000", "12000"]))
def type_reading(self, steps, point, month, series, mwh):
    steps.type_readings(point, [NewReading("export", *plants.days_of(month), Decimal(mwh))], series)


@edit(point=points, error=one_of(["0.3", "5", "0.2", "-1"]))
def correct_certificate(self, steps, point, error):
    steps.change(f"M-{point}/2025-08", error=error)


@edit(
    point=points, day=one_of([date(2025, 3, 1), date(2025, 5, 10), date(2025, 12, 1)]), is_bare=st.booleans()
)
def add_certificate(self, steps, point, day, is_bare):
    if is_bare:
        plants.add_bare_certificate(steps, self.meter(point), day)
    else:
        steps.add_certificate(self.meter(point), day, "0.4")


@edit(point=points, day=one_of([date(2025, 4, 16), date(2022, 1, 1), date(2025, 3, 1)]))
def correct_first_day(self, steps, point, day):
    steps.change(self.meter(point), **{"from": day})


@edit(point=points, months=one_of(["12", "36"]))
def correct_interval(self, steps, point, months):
    steps.change(self.meter(point), interval_months=months)


@edit(serial=one_of([THEIRS, "M-A"]))
def correct_serial(self, steps, serial):
    plants.rename(steps, self.meter("A"), serial)
    for certificate in steps.project.items.filter(parent__name=serial):
        steps.change(certificate.name, serial=serial)


@edit(point=points, mw=one_of(["1", "50", "60"]))
def correct_capacity(self, steps, point, mw):
    steps.change(f"Block {point}", capacity_mw=mw)


@edit(month=months, calorific_value=one_of(["46", "43", "42"]), quantity=one_of([None, "20", "40"]))
def enter_or_remove_delivery(self, steps, month, calorific_value, quantity):
    fuel, day = steps.item("Diesel"), date(2025, month, 10)
    old, seen = fuel.deliveries.filter(day=day).first(), deliveries.revision(fuel)
    if quantity:
        stated = {"calorific_value": calorific_value, "calorific_unit": "GJ/t", "basis": "ncv"}
        new = deliveries.new_delivery(day=day, quantity=quantity, unit="t", **stated)
        deliveries.save_delivery(
            steps.preparer, steps.project.id, fuel.id, new, seen=seen, replacing=old and old.id
        )
    elif old:
        deliveries.remove_delivery(steps.preparer, steps.project.id, fuel.id, old.id, seen=seen)


EVERY_EDIT = (
    add_aprils_import_bill,
    *(add_sales_bill, add_import_bill, change_or_remove_bill, type_reading, enter_or_remove_delivery),
    *(
        correct_certificate,
        add_certificate,
        correct_first_day,
        correct_interval,
        correct_serial,
        correct_capacity,
    ),
)
# How many moves April, May and June have made; April's import; and the edits to draw from.
STARTS = {
    "any edit, with two periods issued": ((6, 6, 2), "0", EVERY_EDIT),
    "any edit, after a deficit": ((5, 6, 1), "7000", EVERY_EDIT),
    "sales bills": ((5, 0, 0), "0", [add_sales_bill]),
    "a certificate and a first day": ((5, 0, 0), "0", [correct_certificate, correct_first_day]),
    "two meters' certificates": ((5, 0, 0), "0", [correct_certificate, add_certificate]),
    "a serial and a capacity": ((2, 0, 0), "0", [correct_serial, correct_capacity]),
    "import bills, after a deficit": ((5, 1, 0), "7000", [add_aprils_import_bill]),
}


def add_standby_set(steps):
    supply = {"scenario": "B", "captive_option": "B1", "cogeneration": "no"}
    steps.add("site", "Office", captive_renewable="no", **supply)
    steps.add("source", "Lights", "Office", role="project")
    steps.add("plant", "Set", "Office", rated_mw=steps.shown_by("1", "Plate"), sells="no", has_history="no")
    steps.add(
        "fuel",
        "Diesel",
        "Set",
        fuel="gas_diesel_oil",
        unit="t",
        gauge="meter",
        laboratory=projects.LABORATORY,
    )
    steps.add_meter("Lights", "M-LIGHTS")


@replayed
def three_drafts(tenants):
    plants.submitted(
        plants.plant((tenants["solar"], tenants["sample"], tenants["registry"]), prefix="THEIRS"), months=3
    )
    steps = plants.plant(
        (tenants["mill"], tenants["specimen"], tenants["registry"]), plants.LATE, "AB", more=add_standby_set
    )
    invoice = {
        "document_id": steps.shown_by("", "Invoice").attach[0][0],
        "calorific_unit": "GJ/t",
        "basis": "ncv",
    }
    steps.add_delivery("Diesel", date(2025, 4, 10), "60", "t", calorific_value="43", **invoice)
    for index, month in enumerate(MONTHS):
        period = plants.drafted(steps, month)
        steps.answer(period, "Office", period_scenario="B")
        steps.type_monthly(period, "Lights", "80")
        steps.answer(period, "Set", generated_mwh="80")
        stock = {"opening_stock": str((60 - 20 * index) * bool(index)), "closing_stock": str(40 - 20 * index)}
        values = {"ncv": AnswerInput(origin=Origin.DELIVERIES), "ef": AnswerInput(origin=Origin.IPCC)}
        steps.answer(period, "Diesel", quantity="20", **stock, **values)
    return steps


def started(steps, moves, imported):
    for point in "AB" if imported != "0" else ():
        plants.read(steps, 4, imported=imported, point=point)
    machine = Project(steps, edits_after_issuance=True)
    for month, count in zip(MONTHS, moves, strict=True):
        for __ in range(count):
            machine._go_on(machine.period(month))
    return steps


@pytest.mark.long
@pytest.mark.parametrize("start", STARTS)
def test_no_order_of_events_leaves_a_wrong_credit_unquestioned(three_drafts, start):
    moves, imported, edits = STARTS[start]
    steps, is_broad = started(three_drafts, moves, imported), edits is EVERY_EDIT
    machine = type("Orders", (Project,), {each.__name__: each for each in edits})
    run_state_machine_as_test(
        # Any edit after issuance is one fault, and a narrow search must reach the others.
        lambda: machine(steps, edits_after_issuance=is_broad),
        settings=settings(
            max_examples=EXAMPLES or 3,
            stateful_step_count=10 if is_broad else 4,
            derandomize=not EXAMPLES,
            database=None,
            deadline=None,
            report_multiple_bugs=False,
            phases=[Phase.generate, *([Phase.shrink] if EXAMPLES else [])],
            suppress_health_check=list(HealthCheck),
        ),
    )
