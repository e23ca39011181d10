"""A landfill's gas and its methane fraction, through the pages and the API that electricity uses."""

from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest
from django.urls import reverse

from calc.questions.metering import metered_amount
from calc.questions.model import AMOUNT
from common.errors import Refused
from monitoring.metering.readings import NewReading
from monitoring.metering.typed_units import typed_units
from monitoring.report import html
from monitoring.snapshotting.cases import reductions
from monitoring.workflow.tasklist import DraftPeriod
from satyapan.demo import methodologies, projects
from satyapan.demo.methodologies import FIGURES, GAS, METHANE
from tests.monitoring.corrections.item_client import ItemClient
from tests.pages import client_of, text_of
from tests.replay import replayed

APRIL, MAY = (date(2025, 4, 1), date(2025, 4, 30)), (date(2025, 5, 1), date(2025, 5, 31))
PER_NM3 = Fraction("0.000716") * Fraction("29.8") * Fraction("0.8")  # of methane
CHARGING = "Grid power used to charge the storage"


@replayed
def flare(parties):
    steps = methodologies.landfill(*parties)
    steps.register()
    return steps


@replayed
def quarter(flare):
    """600,000, 700,000 and 500,000 Nm³, at 0.52, 0.48 and 0.55."""
    return methodologies.landfill_period(flare)


def tonnes(period):
    return reductions(DraftPeriod(period).computed)


def messages(period):
    return {check["code"]: check["message"] for check in DraftPeriod(period).checks}


@pytest.mark.parametrize(
    ("unit", "sizes"),
    [
        ("Nm3", {"Nm3": "1"}),
        ("tH2", {"tH2": "1", "kgH2": "0.001"}),
        ("m3", {"m3": "1", "l": "0.001", "kl": "1"}),
        ("kg", {"kg": "1", "t": "1000"}),
        ("trips", {"trips": "1"}),
        ("t*km", {"t*km": "1"}),
    ],
)
def test_a_figure_is_typed_only_in_a_unit_that_converts_exactly(unit, sizes):
    offered = typed_units(metered_amount("Amount", "Q", "", unit))
    assert {name: each.size for name, each in offered.items()} == {n: Decimal(s) for n, s in sizes.items()}


def test_a_fraction_is_typed_within_its_limits_and_never_added_up(flare, quarter):
    methane = ItemClient(flare, quarter, METHANE)
    april = {"from__0": "01/04/2025", "to__0": "30/04/2025"}
    refused = text_of(methane.send("meter-type", unit="1", amount__0="52", **april))
    assert "52 is above the highest possible value, 1. If it is a percentage" in refused
    with pytest.raises(Refused, match="above the highest possible value"):
        flare.type_readings(METHANE, [NewReading(AMOUNT, *APRIL, Decimal(52))])
    may = {"from__1": "01/05/2025", "to__1": "31/05/2025"}
    assert (
        methane.send("meter-type", unit="%", amount__0="61", amount__1="40", **april, **may).status_code
        == 302
    )
    page = methane.read("period-item")
    # (30 × 0.61 + 31 × 0.4) ÷ 61 days
    assert "0.5033 from 2 readings This is their mean over the days. They run from 0.4000 to 0.6100" in page
    assert "MWh" not in page and "check meter" not in page
    assert methane.client.get(methane.url("meter-bills")).status_code == 404
    with pytest.raises(Refused, match="no bills"):
        flare.add_bill(METHANE, *APRIL, amount="0.5")


def test_one_daily_file_serves_both_and_other_dates_are_explained(flare, quarter):
    rows = (f"2025-04-{day:02},{20_000 + day % 2 * 1000},{50 + day % 2 * 2}" for day in range(1, 31))
    log, before = "\n".join(["Date,Gas (Nm³),CH4 (%)", *rows]), tonnes(quarter)
    gas, methane = (ItemClient(flare, quarter, name) for name in (GAS, METHANE))

    def save(point):
        preview = point.client.get(point.paste("meter-upload", log))
        shown = {**preview.context["read"].mapping, "seen": preview.context["seen"]}
        assert point.client.post(preview.request["PATH_INFO"], shown).status_code == 302
        return text_of(preview)

    mismatch = (
        f"“{METHANE}” has one reading for 1 Apr 2025 to 30 Apr 2025, but “{GAS}” has one for 1 Apr 2025."
    )
    assert mismatch in save(gas) and mismatch in gas.read("period-item") and tonnes(quarter) is None
    preview = save(methane)
    assert "Mean over the days 0.5100" in preview and "need the same dates" not in preview
    assert (
        tonnes(quarter) - before
        == (15 * 20_000 * Fraction("0.5") + 15 * 21_000 * Fraction("0.52") - 312_000) * PER_NM3
    )


def test_the_table_for_typing_opens_with_the_other_quantitys_dates(flare):
    period = flare.open(*APRIL)
    halves = (date(2025, 4, 1), date(2025, 4, 12)), (date(2025, 4, 13), date(2025, 4, 20))
    flare.type_readings(GAS, [NewReading(AMOUNT, *days, Decimal(1000)) for days in halves])
    methane = ItemClient(flare, period, METHANE)
    form = methane.client.get(methane.url("meter-type")).context["form"]
    assert [form[f"to-{row}"].initial for row in range(3)] == [halves[0][1], halves[1][1], APRIL[1]]


def test_the_api_gives_and_takes_a_value_with_its_unit(flare, quarter):
    gas = ItemClient(flare, quarter, GAS)
    program, readings, bills = gas.program, f"{gas.route}readings/", f"{gas.route}bills/"
    april, *__ = program.listed(readings)
    assert (april["value"], april["unit"], april["mwh"]) == ("600000", "Nm³", None)
    days = {"first_day": "2025-04-01", "last_day": "2025-04-30"}
    new = {"readings": [{"direction": AMOUNT, "value": "7", **days}], "replacing": [april["id"]]}
    assert (
        "Nm3"
        in program.refused(400, "post", readings, seen=program.seen(readings), unit="MWh", **new)["unit"]
    )
    assert (
        program.post(readings, seen=program.seen(readings), unit="Nm³", **new)["results"][0]["value"] == "7"
    )
    (bill,) = program.post(bills, seen=program.seen(bills), series="invoice", unit="Nm3", amount="6", **days)[
        "results"
    ]
    assert (bill["value"], bill["unit"], bill["mwh"]) == ({AMOUNT: "6"}, "Nm³", None)


def test_checks_speak_in_the_quantitys_unit_and_one_instrument_may_give_both(flare, quarter):
    flare.type_monthly(quarter, METHANE, "0.52", "0.0048", "0.55", direction=AMOUNT)
    flare.change("CH4-1", to=date(2025, 3, 31), testable="yes")
    flare.add_meter(METHANE, "flow 1", (date(2025, 1, 2), "0.1"), **{"from": date(2025, 4, 1)})
    flare.type_readings(GAS, [NewReading(AMOUNT, *APRIL, Decimal(660_000))], series="check")
    found = messages(quarter)
    assert "0.004800 for 1 May 2025 to 31 May 2025 is about 1/108 of the 0.5200" in found["readings_jump"]
    assert "gives 600,000.000 Nm³ and the check meter 660,000.000 Nm³" in found["check_meter_differs"]
    assert not found.keys() & {"counted_twice", "meter_in_two_places", "same_readings"}


def test_a_fraction_is_not_cut_at_the_periods_edge_and_its_gap_earns_nothing(flare):
    period, crossing = flare.open(*APRIL), (date(2025, 4, 21), date(2025, 5, 10))
    early = NewReading(AMOUNT, date(2025, 4, 1), date(2025, 4, 20), Decimal(9000))
    flare.type_readings(GAS, [early, NewReading(AMOUNT, *crossing, Decimal(2000))])
    flare.type_readings(METHANE, [NewReading(AMOUNT, *crossing, Decimal("0.5"))])
    flare.answer(period, METHANE, amount_gap_method="zero")
    flare.answer(period, "Bottled gas", quantity="0")
    assert tonnes(period) == 1000 * Fraction("0.5") * PER_NM3
    cut = [
        check["where"] for check in DraftPeriod(period).checks if check["code"] == "reading_crosses_period"
    ]
    assert cut == [GAS]


def test_a_gap_on_the_high_side_takes_its_rating_for_every_hour(parties):
    park = methodologies.solar_park(
        *parties, title="Battery", serial="S-1", storage="battery", charging="delivery_point"
    )
    period = projects.power_plant_period(park, *APRIL)
    park.answer(period, FIGURES, p_EC_fuel="0")
    park.type_readings(CHARGING, [NewReading(AMOUNT, APRIL[0], date(2025, 4, 28), Decimal(1))])
    park.answer(period, CHARGING, amount_gap_method="rated")
    park.answer(period, CHARGING, amount_rated_per_hour="0.5")
    charging = ItemClient(park, period, CHARGING)
    assert "29 Apr 2025 to 30 Apr 2025: 24.000 MWh" in charging.client.get(charging.url("period-item")).text


@pytest.mark.long
def test_a_bill_and_a_gap_reach_the_desk_the_report_and_an_amendment(flare, quarter):
    before = tonnes(quarter)
    flare.add_bill(GAS, *APRIL, number="G-1", amount="590000")
    assert before - tonnes(quarter) == 10_000 * Fraction("0.52") * PER_NM3
    gas = ItemClient(flare, quarter, GAS)
    gas.item.readings.filter(first_day=MAY[0]).delete()
    flare.answer(quarter, GAS, amount_gap_method="zero")
    assert "Quantity (Nm³)" in gas.read("meter-bills")
    flare.submit(quarter)
    flare.start_review(quarter)
    desk, snapshot = client_of(flare.acva["verifier"]), quarter.latest_submission.snapshot
    volume, fraction = (row for row in snapshot["parameters"] if row["field"] == AMOUNT)
    pages = {
        "Counts as 1,090,000.000 Nm³": reverse("parameter", args=[quarter.id, volume["key"]]),
        "They run from 0.4800 to 0.5500": reverse("parameter", args=[quarter.id, fraction["key"]]),
        "The meter gives 600,000.000 Nm³": reverse(
            "invoice", args=[quarter.id, snapshot["invoices"][0]["id"]]
        ),
        "Quantity is −10,000.000 Nm³ from the meter": reverse("invoices", args=[quarter.id]),
    }
    for words, url in pages.items():
        page = text_of(desk.get(url))
        assert words in page and "MWh" not in page and "kWh" not in page
    frozen = gas.program.listed(f"periods/{quarter.id}/parameters/")
    reading = next(row for row in frozen if row["key"] == volume["key"])["value"]["readings"][0]
    assert (reading["value"], reading["unit"]) == ("600000", "Nm³") and "mwh" not in reading
    report = html.report_html(quarter.latest_submission.current_run)
    for words in ("Meter (Nm³)", "Nm³ a day", "Mean over the days", "Accurate to ±0.2%"):
        assert words in report

    flare.add_bill(GAS, date(2025, 6, 1), date(2025, 6, 30), number="G-3", amount="400000")
    flare.work()
    (impact,) = quarter.latest_submission.impacts.all()
    assert impact.changes[0]["after"] == "Quantity: 400,000 Nm³" and impact.result.holds
    assert "Quantity 400,000.000 Nm³" in text_of(gas.client.get(reverse("records", args=[flare.project.id])))
