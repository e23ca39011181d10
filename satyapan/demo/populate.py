"""The demo as a whole: periods at several stages, so that each role has something to do."""

import json
from datetime import date

from django.conf import settings
from django.db import transaction

from accounts.models import Organisation, Role
from common import progress
from satyapan.demo import methodologies, projects, rulebooks
from satyapan.demo.accounts import Staff, accounts_file, create_tenants
from satyapan.demo.methodologies import EFFICIENCY, saves_electricity
from satyapan.demo.papers import paper
from satyapan.instance import write_private


def _solar_company(entity: Staff, acva: Staff, registry: Staff) -> None:
    parties, title = (entity, acva, registry), "Example 50 MW solar park"
    park = methodologies.solar_park(*parties, title=title, serial="MAIN-132", storage="battery")
    park.register()
    first = projects.power_plant_period(park, date(2025, 4, 1), date(2025, 4, 30))
    park.submit(first)
    park.start_review(first)
    asked = park.raise_finding(
        first, "CL", "Seals of the main meter", "Show that the meter's seals are intact."
    )
    park.reply(
        asked, "The utility's sealing record is attached.", paper("seals.pdf", "Sealing record", "All intact")
    )
    park.assess(first, asked, "closed", "The record matches the seals that we saw on site.")
    park.raise_finding(
        first, "FAR", "No check meter", "Record the check meter's readings from the next period on."
    )
    park.approve_rest(first)
    park.sign(park.prepare_report(first))
    park.accept(first)
    park.issue(first)
    park.submit(projects.power_plant_period(park, date(2025, 5, 1), date(2025, 6, 30)))
    park.open(date(2025, 7, 1), date(2025, 7, 31))
    methodologies.solar_park(
        *parties, title=f"{title}, second phase", serial="MAIN-132-B", storage="none"
    ).send_for_registration()
    flare = methodologies.landfill(*parties)
    flare.register()
    flare.submit(methodologies.landfill_period(flare))


def _textile_company(entity: Staff, acva: Staff, registry: Staff) -> None:
    mill = saves_electricity(projects.factory(entity, acva, registry, EFFICIENCY))
    mill.add_meter("New ring frames", "RF-NEW")
    mill.register()
    period = projects.factory_period(mill)
    mill.submit(period)
    mill.start_review(period)
    mill.plan_work(period)
    mill.raise_finding(
        period,
        "CAR",
        "Generation is not traced to its log",
        "Attach the engine's daily log, and correct the total if it differs.",
        "Electricity generated",
    )
    asked = mill.raise_finding(
        period, "CL", "Sunday running", "Does the mill run on Sundays?", "Case claimed"
    )
    mill.reply(
        asked, "It does, on one shift.", paper("shift-roster.pdf", "Shift roster", "Sundays: one shift")
    )
    mill.approve_rest(period, leaving=("Case claimed", "Fuel burnt", "Project consumption"))

    pumps = saves_electricity(projects.pumps(entity, acva, registry, methodology=EFFICIENCY))
    pumps.register()
    period = projects.pumps_period(pumps)
    pumps.submit(period)
    pumps.start_review(period)
    wanted = "Attach the tariff order that gives 4% for your voltage."
    pumps.raise_finding(period, "CAR", "The loss figure has no source", wanted, "Grid losses (TDL)")
    pumps.approve_rest(period)
    pumps.move(
        acva[Role.LEAD_VERIFIER], period, "return", "The loss figure needs its source. All else is approved."
    )

    fans = saves_electricity(
        projects.pumps(entity, acva, registry, "Efficient fans at the Example dye house", EFFICIENCY)
    )
    fans.add_meter("New motors", "FAN-NEW")
    fans.register()
    period = projects.pumps_period(fans, old="240", new="165")
    fans.submit(period)
    fans.start_review(period)
    fans.approve_rest(period)
    # This comes last, so that the worker renders it, and starting need not wait.
    fans.send_for_technical_review(period)


def set_up_demo() -> str | None:
    """Fill an empty instance, all or nothing, and offer its accounts. Gives the reason if it cannot."""
    if not Organisation.objects.exists():
        with transaction.atomic(), progress.meter("Making the demo's projects") as advance:
            advance(0)
            tenants, accounts = create_tenants()
            _solar_company(tenants["solar"], tenants["sample"], tenants["registry"])
            for done, project in enumerate(rulebooks.ONE_OF_EACH, 1):
                advance(done / (len(rulebooks.ONE_OF_EACH) + 2))
                steps, period = project(tenants["solar"], tenants["sample"], tenants["registry"])
                steps.submit(period)
            _textile_company(tenants["mill"], tenants["specimen"], tenants["registry"])
            write_private(accounts_file(), json.dumps(accounts, indent=2))
    if not accounts_file().exists():
        return (
            f"{settings.DATA_DIR} holds data that is not the demo's. Choose an empty folder with --data-dir."
        )
    settings.OFFER_DEMO_ACCOUNTS = True
    settings.DEMO_PASSWORDS = {a["email"]: a["password"] for a in json.loads(accounts_file().read_text())}
    return None
