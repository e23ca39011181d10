"""A 50 MW plant with monthly readings, built through the services. A month of 6,000 MWh gives 4,200.6 t."""

from datetime import date
from decimal import Decimal

from dateutil.relativedelta import relativedelta

from common.errors import Refused
from monitoring import lifecycle
from monitoring.metering import bills, readings
from monitoring.metering.readings import NewReading
from monitoring.workflow.tasklist import DraftPeriod
from projects.plan import editing
from projects.plan.answer_set import AnswerSet
from projects.plan.answers import AnswerInput
from satyapan.demo import projects
from satyapan.demo.steps import Steps

APRIL = date(2025, 4, 1), date(2025, 4, 30)
MAY_DAY = date(2025, 5, 1)
# Its cover ran out before April, and the next test was in August.
LATE = (date(2022, 1, 1), "0.05"), (date(2025, 8, 1), "0.2")
FACTOR_SOURCE = {"fixed_ef_edition": "21", "fixed_ef_years": "2024-25", "fixed_ef_page": "1"}
ON_TIME = ((date(2025, 1, 1), "0.05"),)


def plant(parties, tests=ON_TIME, points="A", prefix="M", more=lambda steps: None):
    steps = Steps.create(
        *parties,
        title=f"Example plant {prefix}",
        activity="solar",
        state="Rajasthan",
        parent_methodology=projects.RENEWABLES,
        yearly_tonnes=200_000,
    )
    for point in points:
        factor = {"factor_option": "fixed", "fixed_ef": steps.shown_by("0.7001", f"Factor {prefix}", "Why.")}
        steps.add("generation", point, recipient="grid", pooled="no", **factor, **FACTOR_SOURCE)
        built = {"owner": "Example", "place": "Example", "commissioned_on": date(2021, 1, 1)}
        steps.add(
            "unit", f"Block {point}", point, capacity_mw=steps.shown_by("50", f"Plate {prefix}"), **built
        )
        steps.add_meter(point, f"{prefix}-{point}", *tests, **{"from": date(2022, 1, 1)})
    more(steps)
    steps.register()
    return steps


def days_of(month):
    return date(2025, month, 1), date(2025, month, 1) + relativedelta(months=1, days=-1)


def read(steps, month, export="6000", imported="0", point="A"):
    ways = {"export": export, "import": imported}
    steps.type_readings(point, [NewReading(way, *days_of(month), Decimal(mwh)) for way, mwh in ways.items()])


def drafted(steps, month=4, months=1, **mwh):
    period = steps.open(days_of(month)[0], days_of(month + months - 1)[1])
    for point in steps.project.items.filter(kind="generation"):
        for each in range(month, month + months):
            read(steps, each, point=point.name, **mwh)
    steps.answer(period, "", grid_data=projects.CEA_YEAR)
    return period


def submitted(steps, month=4, **readings):
    steps.submit(period := drafted(steps, month, **readings))
    return period


def accepted(steps, month=4, **mwh):
    steps.verify(period := submitted(steps, month, **mwh))
    steps.accept(period)
    return period


def credits_of(period):
    return period.submissions.latest("number").current_run.outcome.credits


def would_give(period):
    """If it were submitted again."""
    return sum(vintage.result.credits for vintage in DraftPeriod(period).computed)


def in_the_way(period, move):
    period.refresh_from_db()
    return " ".join(lifecycle.obstacles(period, move))


def issued_or_none(steps, period):
    try:
        return steps.issue(period).issued
    except Refused:
        return None


def remove_bill(steps, first_day, point="A"):
    item = steps.item(point)
    bill = item.readings.filter(series="invoice", first_day=first_day).first()
    bills.remove_bill(steps.preparer, steps.project.id, item.id, bill.id, seen=readings.revision(item))


def change_bill(steps, first_day, point="A", **mwh):
    item = steps.item(point)
    old = item.readings.filter(series="invoice", first_day=first_day).first()
    new = bills.Bill("invoice", old.first_day, old.last_day, {way: Decimal(m) for way, m in mwh.items()})
    how = {"seen": readings.revision(item), "replacing": old.id}
    bills.save_bill(steps.preparer, steps.project.id, item.id, new, **how)


def rename(steps, name, new):
    item_id = steps.item_id(name)
    seen = AnswerSet(steps.project).revision(item_id)
    editing.change_item(steps.preparer, steps.project.id, item_id, seen=seen, name=new, entries={})


def add_bare_certificate(steps, serial, day, error="0.05"):
    """With no document."""
    stated = {"serial": serial, "class": "0.2", "laboratory": "Fictional Meter Testing Laboratory"}
    steps.add("calibration", f"{serial}/{day}", serial, date=AnswerInput(day), error=error, **stated)
