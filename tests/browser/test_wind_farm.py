"""A wind farm's first year, from an empty instance and by keyboard alone.

Twelve turbines feed three pooled substations, whose meters are read jointly from the 22nd of each month.
The design document fixes the grid factor. One meter is changed in August, another is calibrated late, and
the year crosses 1 April.
"""

import math
from fractions import Fraction as F

import pytest

from tests import instances
from tests.browser import common_steps, onboarding
from tests.browser.person import document
from tests.server import Server

pytestmark = [pytest.mark.browser, pytest.mark.long]

COMPANY, FACTOR = "Example Wind Power Ltd", "0.9310"
NORTH, EAST, SOUTH = SUBSTATIONS = ("North substation", "East substation", "South substation")
WIND = (31, 34, 27, 14, 9, 11, 12, 10, 13, 16, 24, 29)  # from the month that starts on 22 June
# The East meter's certificate runs out on 9 October, and on 28 November it is found 0.35% slow.
LATE_MONTHS, LATE_ERROR = (3, 4, 5), F("0.0035")
# Of 22 March to 21 April, 10 days of 31 are in the first vintage.
IN_FIRST_VINTAGE = [1] * 9 + [F(10, 31), 0, 0]


def joint_readings(substation):
    """Each month's export and import, our turbines' total and all owners' total, in kWh."""
    size = SUBSTATIONS.index(substation) + 2
    for month, wind in enumerate(WIND):
        every_owner = wind * size * 102_000
        yield wind * size * 100_000, (40 - wind) * 1_000, every_owner * (22 + month % 4) // 100, every_owner


def invoices(substation):
    for export, import_, own, every_owner in joint_readings(substation):
        yield export * own // every_owner, import_ * own // every_owner


def expected_credits():
    """By vintage: our share of each reading, scaled against us where it was not calibrated, cut by days."""
    first = second = 0
    for substation in SUBSTATIONS:
        for month, (export, import_, own, every_owner) in enumerate(joint_readings(substation)):
            error = LATE_ERROR if substation == EAST and month in LATE_MONTHS else 0
            # Slow beyond its class, it understated import in the covered months too.
            missed = LATE_ERROR if substation == EAST and month <= LATE_MONTHS[-1] else 0
            net_mwh = F(own, every_owner) * (export * (1 - error) - import_ * (1 + missed)) / 1000
            first += net_mwh * IN_FIRST_VINTAGE[month]
            second += net_mwh * (1 - IN_FIRST_VINTAGE[month])
    return [math.floor(mwh * F(FACTOR)) for mwh in (first, second)]


def plan_the_substations(engineer):
    engineer.look("wind-plan-empty")
    engineer.follow("Add a delivery point")
    engineer.fill("Name", NORTH)
    engineer.choose("The grid")
    engineer.choose("Yes", "shared with other owners")
    engineer.fill("Who works out the shares?", "The state load despatch centre, from each turbine's meter.")
    engineer.attach("shared with other owners", "Documents", "apportioning-method.pdf")
    engineer.choose("Yes", "by a third party, such as")
    engineer.choose("One factor, fixed")
    engineer.fill("Baseline emission factor", FACTOR)
    engineer.fill("How does the design document arrive", "75% of the operating margin, 25% of the build.")
    engineer.fill("CEA edition behind", "19.0")
    engineer.fill("Data years", "2020-21 to 2022-23")
    engineer.fill("Page of the design document", "1")
    engineer.open("Explain", engineer.question("does this electricity displace"))
    engineer.sees("power stations that were built most recently")
    engineer.look("wind-substation")
    engineer.press("Save and continue")
    for name in (EAST, SOUTH):
        engineer.follow("Add another delivery point", f"Copy the answers of {NORTH}")
        engineer.fill("Name", name)
        engineer.look("wind-substation-copied")
        engineer.press("Save and continue")


def plan_the_turbines(engineer):
    for number, substation in enumerate(SUBSTATIONS):
        engineer.follow(f"Add several in one table to {substation}")
        engineer.paste("Name, row 1", [[f"WTG-{4 * number + turbine:02}"] for turbine in (1, 2, 3, 4)])
        if substation == NORTH:
            engineer.fill("Owner, row 1", COMPANY)
            engineer.fill("Place, row 1", "Example village, Kutch")
            engineer.fill("Capacity, row 1", "2.1")
        engineer.fill("Commissioning date, row 1", f"0{number + 2}/06/2025")
        engineer.look("wind-turbines")
        engineer.press("Add them to the plan")
        engineer.sees(f"{substation}: 4 generating units added")
    common_steps.describe_monitoring(engineer)
    engineer.look("wind-plan")


def open_the_year(engineer):
    engineer.look("wind-registered")
    engineer.follow("Open a monitoring period")
    engineer.fill("Last day", "21/06/2026")
    engineer.look("wind-open")
    engineer.press("Open the period")
    engineer.look("wind-period-empty")


def enter_the_readings(engineer, substation):
    """The rows already run from the 22nd, for the whole year. Their figures come from a spreadsheet."""
    engineer.follow(f"Next: {substation}")
    engineer.look("wind-substation-empty")
    engineer.follow("Type readings")
    if substation == NORTH:
        engineer.choose("kWh")
    engineer.paste("Electricity exported, row 1", joint_readings(substation))
    engineer.upload("Documents that these", document(f"joint-readings-{substation[0]}.pdf"))
    engineer.look("wind-readings")
    engineer.press("Save the readings")
    engineer.follow("Add bills or a check meter")
    engineer.look("wind-bills-empty")
    engineer.follow("type a grid of invoices")
    engineer.paste("Electricity exported, row 1", invoices(substation))
    engineer.upload("Documents that these", document(f"invoices-{substation[0]}.pdf"))
    engineer.press("Save the readings")
    engineer.sees_no("Differs")
    engineer.look("wind-bills")
    engineer.follow(f"Back to {substation}")


def north(engineer):
    enter_the_readings(engineer, NORTH)
    engineer.follow("Add the meter")
    onboarding.add_meter(engineer, "GJ-N-01", "01/06/2025", "20/05/2025", is_first=True)
    engineer.follow("Add a replacement meter")
    engineer.fill("Serial number", "GJ-N-02")
    engineer.fill("First day in service", "14/08/2025")
    engineer.press("Save and continue")
    engineer.sees("Meter GJ-N-01 now has 13 Aug 2025 as its last day in service")
    engineer.choose("Yes", "still be tested")
    engineer.look("wind-meter-replaced")
    engineer.press("Save and continue")
    engineer.follow("Add a calibration certificate for GJ-N-02")
    onboarding.add_certificate(engineer, "CC-GJ-N-02", "GJ-N-02", "05/08/2025", "0.04")
    engineer.look("wind-substation-full")
    engineer.press("Save and continue")


def east(engineer):
    enter_the_readings(engineer, EAST)
    engineer.follow("Add the meter")
    onboarding.add_meter(engineer, "GJ-E-01", "01/11/2024", "10/10/2024")
    engineer.follow("Add a calibration certificate for GJ-E-01")
    onboarding.add_certificate(engineer, "CC-GJ-E-01-B", "GJ-E-01", "28/11/2025", "-0.35")
    engineer.sees("No valid calibration")
    engineer.look("wind-substation-late")
    engineer.press("Save and continue")


def south(engineer):
    enter_the_readings(engineer, SOUTH)
    engineer.follow("Add the meter")
    onboarding.add_meter(engineer, "GJ-S-01", "22/06/2025", "22/06/2025")
    engineer.press("Save and continue")


def submit_the_year(engineer):
    first, second = expected_credits()
    engineer.sees("no calibration covers 10 Oct 2025 to 27 Nov 2025")
    engineer.sees("0.9310 tCO₂/MWh, is 32.1% above CEA's combined margin of 0.704675")
    assert engineer.page.locator(".checks .blocking").count() == len(SUBSTATIONS) + 1  # it is only named
    engineer.look("wind-period")
    engineer.press("Preview the result")
    engineer.sees_credits(f"{first + second:,}")
    engineer.look("wind-preview")
    onboarding.submit(engineer)
    engineer.sees_credits(f"{first + second:,}")
    engineer.sees(f"{first:,}", f"{second:,}", f"Next: {onboarding.ACVA}, to start the review")
    engineer.look("wind-result")


def test_a_wind_farms_first_year(visitor, tmp_path):
    with Server(instances.empty(tmp_path / "data")) as server:
        tenants = onboarding.arrive(visitor, server, COMPANY)
        engineer = tenants.engineer
        onboarding.describe(engineer, "Example wind farm", "Wind power", "22/06/2025", "21/06/2035", "48,000")
        plan_the_substations(engineer)
        plan_the_turbines(engineer)
        onboarding.register(tenants)
        open_the_year(engineer)
        north(engineer)
        east(engineer)
        south(engineer)
        submit_the_year(engineer)
