"""Ways to one credit too many that go round a single check."""

from datetime import date
from decimal import Decimal

import pytest

from monitoring.metering import bills, readings
from monitoring.metering.readings import NewReading
from monitoring.periods import data_entry
from monitoring.periods.answer_set import answer_set_for
from monitoring.workflow.tasklist import DraftPeriod
from projects import services
from projects.plan.answers import AnswerInput
from registry.models import Overlap
from satyapan.demo import projects
from satyapan.demo.papers import paper
from satyapan.demo.revising import Revising
from satyapan.demo.steps import Steps
from tests.monitoring.amendments import plants
from tests.monitoring.amendments.plants import APRIL, MAY_DAY, issued_or_none
from tests.monitoring.snapshots import on_the_data

JUNE = date(2025, 6, 1)
pytestmark = pytest.mark.usefixtures("plain_reports")


def blocking(period):
    period.refresh_from_db()
    return [c["code"] for c in on_the_data(DraftPeriod(period).checks)]


def through(steps, period):
    """The credits issued, or None if issuance is held."""
    steps.submit(period)
    steps.verify(period)
    steps.accept(period)
    return issued_or_none(steps, period)


def bare(parties, title):
    return Steps.create(
        *parties,
        title=title,
        activity="solar",
        state="Rajasthan",
        parent_methodology=projects.RENEWABLES,
        yearly_tonnes=200_000,
    )


def point(steps, name, serial, **answers):
    steps.add(
        "generation",
        name,
        **{"recipient": "grid", "pooled": "no", "factor_option": "combined_margin"} | answers,
    )
    built = {"owner": "Example", "place": "Example", "commissioned_on": date(2021, 1, 1)}
    steps.add(
        "unit",
        f"Block {name}",
        name,
        capacity_mw=steps.shown_by("50", f"Plate {steps.project.title}"),
        **built,
    )
    steps.add_meter(name, serial)


def days(first=1, last=30):
    return [date(2025, 4, day) for day in range(first, last + 1)]


def move_meter_a_to_b(steps):
    for serial in ("M-A", "M-B"):
        steps.change(serial, to=APRIL[1], testable="yes")
    steps.add_meter("A", "NEW-A", **{"from": MAY_DAY})


def test_a_failed_test_of_a_meter_that_moved_holds_its_submitted_days(parties):
    steps = plants.plant(parties, points="AB")
    april = plants.accepted(steps)
    move_meter_a_to_b(steps)
    steps.add_meter("B", "M A", (JUNE, "5"), **{"from": MAY_DAY})
    assert "outside its class on 1 Jun 2025" in plants.in_the_way(april, "issue")


def test_a_failed_test_of_a_meter_that_moved_to_a_point_that_a_revision_added(parties):
    steps = plants.plant(parties)
    april = plants.drafted(steps)
    revising = Revising.start(steps, MAY_DAY)
    revising.add("generation", "B", recipient="grid", pooled="no", factor_option="combined_margin")
    built = {"owner": "Example", "place": "Example", "commissioned_on": date(2021, 1, 1)}
    revising.add("unit", "Block B", "B", capacity_mw=steps.shown_by("5", "Plate B"), **built)
    revising.send()
    revising.approve(remarks="Seen.")
    steps.change("M-A", to=APRIL[1], testable="yes")
    steps.add_meter("B", "M A", (JUNE, "5"), **{"from": MAY_DAY})
    assert blocking(april) == ["certificate_on_other_record"]
    steps.add_certificate("M-A", JUNE, "5")
    assert through(steps, april) == 3990


def test_a_failed_test_of_a_meter_that_moved_to_another_project(parties):
    steps = plants.plant(parties)
    april = plants.drafted(steps)
    steps.change("M-A", to=APRIL[1], testable="yes")
    other = bare(parties, "Other")
    point(other, "X", "OLD-X")
    other.add_meter("X", "M A", (JUNE, "5"), **{"from": MAY_DAY})
    other.change("OLD-X", testable="yes")
    other.register()
    other.work()
    assert through(steps, april) is None
    [warning] = Overlap.objects.filter(holds_issuance=True)
    assert "5% on 1 Jun 2025" in warning.finding and list(warning.periods.all()) == [april]


def test_a_failed_certificate_whose_serial_is_typed_otherwise_holds(parties):
    steps = plants.plant(parties)
    april = plants.accepted(steps)
    stated = {"serial": "Secure M-A", "class": "0.2", "laboratory": "Lab"}
    steps.add("calibration", "CC-1", "M-A", date=JUNE, error="5", **stated)
    assert issued_or_none(steps, april) is None


def test_one_invoice_is_not_the_reading_of_two_delivery_points(parties):
    steps = plants.plant(parties, points="AB")
    april = steps.open(*APRIL)
    steps.answer(april, "", grid_data=projects.CEA_YEAR)
    scan = steps.cite(paper("invoice.pdf", "Invoice", "6,000 MWh"), "invoice")
    for name in "AB":
        steps.add_bill(name, *APRIL, number="INV-2025-0417", cited=scan, export="6000", **{"import": "0"})
        item = steps.item(name)
        bills.use_as_readings(steps.preparer, steps.project.id, item.id, *APRIL, seen=readings.revision(item))
    assert blocking(april) == ["same_record"]


@pytest.mark.parametrize("has_moved", [False, True])
def test_one_series_at_two_points_between_which_a_meter_once_moved(parties, has_moved):
    def earlier(steps):
        if has_moved:
            old = {"from": date(2021, 1, 1), "to": date(2021, 12, 31), "testable": "yes"}
            steps.add_meter("B", "M A", (date(2021, 1, 1), "0.05"), **old)

    steps = plants.plant(parties, points="AB", more=earlier)
    april = steps.open(*APRIL)
    steps.answer(april, "", grid_data=projects.CEA_YEAR)
    for name in "AB":
        series = [NewReading("export", d, d, Decimal(185 + d.day)) for d in days()]
        steps.type_readings(name, [*series, NewReading("import", *APRIL, Decimal(0))])
    assert blocking(april) == ["same_readings"]


def test_a_low_factor_of_ones_own_cannot_hide_a_vintages_loss(parties):
    steps = bare(parties, "Stated")
    steps._detail(services.set_crediting_period, start=date(2026, 3, 1), end=date(2036, 2, 28))
    point(steps, "A", "M-A", factor_option="stated")
    steps.register()
    period = steps.open(date(2026, 3, 1), date(2026, 4, 30))
    steps.answer(period, "", grid_data=projects.CEA_YEAR)
    steps.type_monthly(period, "A", "2500", "0", direction="export")
    steps.type_monthly(period, "A", "0", "2000", direction="import")
    steps.answer(period, "A", baseline_ef=steps.shown_by("0.704675", "Factor", "Why."))
    assert plants.would_give(period) == 351 and not blocking(period)
    label, item = period.vintages[1].label, steps.item_id("A")
    seen = answer_set_for(period, label).revision(item)
    data_entry.save_parameters(
        steps.preparer,
        period.id,
        label,
        item,
        seen=seen,
        entries={"baseline_ef": AnswerInput("0.0704675", note="Why.")},
    )
    assert blocking(period) == ["factor_understates_loss"]


def test_a_pooled_meters_filled_gap_is_claimed(parties):
    made = []
    for title, read, gap in (("One", days(1, 23), "lowest_daily"), ("Two", days(24, 30), "zero")):
        steps = bare(parties, title)
        pooled = steps.shown_by("yes", f"Method {title}", "The utility.")
        point(
            steps, "A", "POOL-1" if title == "One" else "POOL 1", pooled=pooled, shared_by_third_party="yes"
        )
        steps.register()
        april = steps.open(*APRIL)
        whole = {"share": {"own": "1", "all": "1"}}
        new = [NewReading("export", d, d, Decimal(200), particulars=whole) for d in read]
        half = {"share": {"own": "1", "all": "2"}}
        steps.type_readings("A", [*new, NewReading("import", *APRIL, Decimal(0), particulars=half)])
        steps.answer(april, "", grid_data=projects.CEA_YEAR)
        billed = {"export": "6000" if title == "One" else "1400", "import": "0"}
        scan = steps.cite(paper("invoice.pdf", "Invoice", title), "invoice")
        steps.add_bill("A", *APRIL, number=f"INV-{title}", cited=scan, **billed)
        running = steps.shown_by("yes", f"Log {title}", "SCADA.")
        steps.answer(
            april, "A", export_mwh_gap_method=gap, export_mwh_operating=running, export_mwh_small_users="no"
        )
        made.append(through(steps, april))
    assert None in made  # the meter measured 6,000 MWh, and the two claim 7,400


def test_an_invoice_for_one_more_day_takes_the_meters_error(parties):
    steps = plants.plant(parties, ((date(2025, 1, 1), "0.05"), (JUNE, "5")))
    april = plants.drafted(steps)
    steps.add_bill("A", *APRIL, export="5000")
    exact = plants.would_give(april)
    plants.remove_bill(steps, APRIL[0])
    steps.add_bill("A", APRIL[0], MAY_DAY, export="5000")
    assert plants.would_give(april) <= exact == 3325


def test_a_subtracted_meter_on_another_billing_cycle_is_still_compared(parties):
    steps = projects.pumps(*parties)
    steps.add("source", "Canteen load", "Dye house", role="leakage")
    steps.add("submeter", "Canteen", "New motors", sign="subtract")
    steps.add_meter("Canteen", "SUB-1")
    steps.add_meter("Canteen load", "sub 01")
    steps.register()
    period = projects.pumps_period(steps)
    steps.type_monthly(period, "Canteen", "150", "150", "150")
    steps.type_monthly(period, "Canteen load", "15", "15", "15")
    assert "meter_readings_differ" in blocking(period)
    steps.type_monthly(period, "Canteen", "15", "15", "15")
    assert "meter_readings_differ" not in blocking(period)
    steps.type_monthly(period, "Canteen", "150", "150", "150")
    cycle = [(date(2025, m, 16), date(2025, m + 1, 15)) for m in range(3, 7)]
    steps.type_readings("Canteen load", [NewReading("import", *span, Decimal(15)) for span in cycle])
    assert "meter_readings_differ" in blocking(period)


def test_a_later_certificate_with_no_document_cannot_shield_a_failed_test(parties):
    steps = plants.plant(parties)
    april = plants.accepted(steps)
    plants.add_bare_certificate(steps, "M-A", date(2025, 5, 10))
    steps.add_certificate("M-A", JUNE, "5")
    assert issued_or_none(steps, april) is None
