"""The work that `seeding.seed` puts into an instance."""

from contextlib import contextmanager
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from itertools import cycle
from unittest.mock import patch

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from accounts import services
from accounts.models import ROLES, Kind, Membership, Role, Sector
from accounts.organisations import accreditation
from accounts.organisations.people import add_member
from common import formats
from evidence import store
from evidence.models import Evidence
from jobs.models import Job
from jobs.queue import perform_queued
from monitoring.metering import bills, readings
from projects.models import Project
from reference.vintages import months
from satyapan.demo import projects
from satyapan.demo.accounts import Staff
from satyapan.demo.papers import paper
from satyapan.demo.steps import Steps
from tests.browser.joining import PASSWORD
from tests.documents.reports import HTML
from tests.monitoring.amendments import plants
from tests.server import eventually
from verification.reports import pdf_job

APRIL, JUNE, MARCH = date(2025, 4, 1), date(2025, 6, 30), date(2026, 3, 31)
SUBSTATIONS = [f"{name} substation" for name in ("East", "Hill", "North", "River", "West")]
WRONG = ("River substation", date(2025, 11, 1))


def staff(kind, name, domain, signing_in=Role.LEAD_VERIFIER):
    made = Staff(services.create_organisation(kind=kind, name=name), {})
    for role in ROLES[kind]:
        # Hashing is slow, and only one person signs in.
        password = PASSWORD if role == signing_in else None
        user = services.create_user(email=f"{role}@{domain}.example", name=role.label, password=password)
        made.members[role] = add_member(made.organisation, user, [role])
    return made


def staff_of(name):
    members = list(Membership.objects.filter(organisation__name=name))
    return Staff(members[0].organisation, {member.roles[0]: member for member in members})


def agency(registry, name, domain):
    made, until = staff(Kind.ACVA, name, domain), timezone.localdate() + timedelta(days=700)
    accreditation.grant(
        registry[Role.ADMIN],
        made.organisation.id,
        sectors=Sector.values,
        number=f"EX-{domain}",
        valid_from=APRIL,
        valid_to=until,
    )
    return made


@contextmanager
def one_stretch():
    """The server's worker sees no job until the stretch is over, so `Steps.work` never races it."""
    with transaction.atomic():
        yield


def all_jobs_done():
    perform_queued()
    eventually(lambda: not Job.objects.filter(state=Job.State.RUNNING).exists())


def small_project(entity, acva, registry, title):
    steps = projects.pumps(entity, acva, registry, title)
    for source in ("Old motors", "New motors"):
        steps.add_meter(source, f"{source[0]}-{Project.objects.count():04}")
    steps.register()
    return steps


def invoice(steps, point, days, number, typed, printed):
    lines = (f"{way.capitalize()} of energy: {mwh * 1000:,.0f} kWh" for way, mwh in printed.items())
    file = paper(f"{number}.pdf", f"Invoice {number}", point, formats.days(*days), *lines)
    steps.add_bill(point, *days, number=number, cited=steps.cite(file, Evidence.Kind.INVOICE), **typed)


def wind_farm(entity, acva, registry):
    """Sixty invoices. One is for less than its meter read, but the meter's figure was typed for it."""
    about = {"activity": "wind", "state": "Karnataka", "parent_methodology": projects.RENEWABLES}
    steps = Steps.create(
        entity, acva, registry, title="Example Ridge wind farm", yearly_tonnes=90_000, **about
    )
    for point in SUBSTATIONS:
        steps.add("generation", point, recipient="grid", pooled="no", factor_option="combined_margin")
        for turbine in (1, 2, 3):
            owned = {"owner": entity.organisation.name, "place": "Example ridge", "capacity_mw": "3"}
            steps.add(
                "unit", f"Turbine {point[0]}{turbine}", point, **owned, commissioned_on=date(2025, 2, 14)
            )
        steps.add_meter(point, f"MAIN-{point[0]}1")
    steps.register()
    period, year = steps.open(APRIL, MARCH), months(APRIL, MARCH)
    for place, point in enumerate(SUBSTATIONS):
        read = {
            "export": [Decimal(1_400_000 + (place * 12 + n) * 48_271 % 600_000) / 1000 for n in range(12)],
            "import": [Decimal(4_000 + (place * 12 + n) * 613 % 3_000) / 1000 for n in range(12)],
        }
        for way, mwh in read.items():
            steps.type_monthly(period, point, *mwh, direction=way)
        for n, days in enumerate(year):
            typed = {way: mwh[n] for way, mwh in read.items()}
            printed = typed | {"export": typed["export"] - 90} if (point, days[0]) == WRONG else typed
            invoice(steps, point, days, f"{point[0]}-{days[0]:%y%m}", typed, printed)
    steps.answer(period, "", grid_data=projects.CEA_YEAR)
    steps.submit(period)


def an_issued_month():
    """April is issued, and May is open."""
    with one_stretch(), patch.object(pdf_job, "report_html", lambda report, is_draft=False: HTML):
        registry = staff(Kind.REGISTRY, "Example Registry", "registry")
        entity = staff(Kind.ENTITY, "Example Solar Ltd", "solar", signing_in=Role.PREPARER)
        steps = plants.plant((entity, agency(registry, "Example Assurance LLP", "agency"), registry))
        steps.issue(plants.accepted(steps))
        plants.drafted(steps, 5)


def ten_engagements():
    with one_stretch():
        registry = staff(Kind.REGISTRY, "Example Registry", "registry")
        acva = agency(registry, "Example Assurance LLP", "agency")
        mills = [staff(Kind.ENTITY, f"Example {n} Mills Ltd", n.lower()) for n in ("Cotton", "Paper", "Rice")]
    kinds = ("pumps", "fans", "compressors", "chillers", "looms", "blowers", "mixers", "conveyors", "dryers")
    for kind, mill in zip(kinds, cycle(mills)):
        with one_stretch():
            steps = small_project(mill, acva, registry, f"Efficient {kind}")
            period = projects.pumps_period(steps)
            # The other kind of wrong invoice: typed as it is printed, but the meter read less.
            for days in months(APRIL, JUNE) if kind == "chillers" else ():
                mwh = {"import": Decimal(218 if days[0].month == 5 else 200)}
                invoice(steps, "New motors", days, f"D-{days[0]:%y%m}", mwh, mwh)
            steps.submit(period)
            if kind in ("pumps", "chillers", "looms"):
                steps.start_review(period)
    wind_farm(staff(Kind.ENTITY, "Example Wind Power Ltd", "wind"), acva, registry)
    all_jobs_done()


def wind_farm_corrects_its_invoice():
    project = Project.objects.get(activity="wind")
    steps = Steps(*map(staff_of, (project.owner.name, "Example Assurance LLP", "Example Registry")), project)
    with one_stretch():
        item = steps.item(WRONG[0])
        held = item.readings.get(series="invoice", direction="export", first_day=WRONG[1])
        bill = bills.as_bill(bills.parts_of(item, held.id))
        right = replace(bill, mwh={**bill.mwh, "export": bill.mwh["export"] - 90})
        bills.save_bill(
            steps.preparer, project.id, item.id, right, seen=readings.revision(item), replacing=held.id
        )
        steps.reply(project.findings.get(), "We had typed the meter's figure. It is now as invoiced.")
        steps.submit(project.periods.get())
    all_jobs_done()


def waiting_for(days, record):
    type(record).objects.filter(id=record.id).update(status_since=timezone.now() - timedelta(days=days))


def a_scheme_at_work():
    """Prints where it has put one signed report."""
    registry = staff_of("Example Registry")
    with one_stretch():
        prompt, slow = (
            agency(registry, "Example Assurance LLP", "one"),
            agency(registry, "Sample Audit Ltd", "two"),
        )
        cotton, rice = (staff(Kind.ENTITY, f"Example {n} Mills Ltd", n.lower()) for n in ("Cotton", "Rice"))
        pumps = small_project(cotton, prompt, registry, "Efficient pumps")
        # It runs over two vintages.
        period = projects.pumps_period(pumps, date(2026, 2, 1), date(2026, 4, 30))
        pumps.submit(period)
        pumps.start_review(period)
        pumps.approve_rest(period)
        report = pumps.send_for_technical_review(period, ("The pumps were installed on 1 February 2026.",))
    all_jobs_done()
    # Nobody opens the other reports.
    pdf_job.report_html = lambda report: HTML
    with one_stretch():
        report = pumps.sign(type(report).objects.get(id=report.id))
        pumps.accept(period)
        pumps.issue(period)
    for title, new in (("Efficient fans", "150"), ("Efficient looms", "250")):
        with one_stretch():
            steps = small_project(rice, prompt, registry, title)
            steps.submit(period := projects.pumps_period(steps, new=new))
            steps.verify(period)
            if title == "Efficient fans":
                steps.accept(period)
                steps.issue(period)
    with one_stretch():
        for title, days in (("Efficient chillers", 97), ("Efficient dryers", 61), ("Efficient mixers", 2)):
            steps = small_project(rice, slow, registry, title)
            steps.submit(period := projects.pumps_period(steps))
            steps.start_review(period)
            if title == "Efficient dryers":
                steps.move(slow[Role.LEAD_VERIFIER], period, "return", "Attach the tariff order.")
            waiting_for(days, period)
        (steps := projects.pumps(cotton, prompt, registry, "Efficient blowers")).send_for_registration()
        waiting_for(23, steps.project)
    all_jobs_done()
    (path := settings.DATA_DIR.parent / "report.pdf").write_bytes(store.read_blob(report.pdf))
    print(path)
