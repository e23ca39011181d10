"""What is made through the services: a registry, an ACVA, and an entity with five projects and 25 periods."""

from collections.abc import Sequence
from datetime import date, timedelta
from decimal import Decimal
from unittest.mock import patch

from django.utils import timezone

from accounts import services
from accounts.models import ROLES, Kind, Role, Sector
from accounts.organisations import accreditation
from accounts.organisations.people import add_member
from monitoring.metering.readings import NewReading
from monitoring.models import Period, Status
from satyapan.demo import projects
from satyapan.demo.accounts import Staff
from satyapan.demo.papers import paper
from satyapan.demo.steps import Steps

# In every name that a copy must not share, where the copy's own number replaces it.
ENTITY_MARK, ACVA_MARK = "e0000", "a0000"
FIRST_DAY, DAYS = date(2025, 4, 1), 7
SOLAR = (*[Status.ISSUED] * 4, Status.SIGNED, Status.DRAFT)
PUMPS = (
    (*[Status.ISSUED] * 4, Status.ACCEPTED, Status.IN_REVIEW, Status.DRAFT),
    (*[Status.ISSUED] * 4, Status.TECHNICAL_REVIEW, Status.SUBMITTED),
    (*[Status.ISSUED] * 4, Status.RETURNED, Status.DRAFT),
)
PERIODS = len(SOLAR) + sum(map(len, PUMPS))
# No page reads a report's PDF, and typesetting twenty would take minutes.
BARE_REPORT = """<!doctype html><html lang="en"><title>Verification report</title>
<div id="signature-TechnicalReviewer" style="height: 24mm"></div>
<div id="signature-LeadVerifier" style="height: 24mm"></div>"""


def staff(kind: Kind, mark: str) -> Staff:
    made = Staff(services.create_organisation(kind=kind, name=f"Example {kind} {mark}"), {})
    for role in ROLES[kind]:
        email = f"{role}@{mark}.example"
        user = services.create_user(email=email, name=role.label, password=None, is_demo=True)
        made.members[role] = add_member(made.organisation, user, [role])
    return made


def acva(registry: Staff) -> Staff:
    made, until = staff(Kind.ACVA, ACVA_MARK), timezone.localdate() + timedelta(days=1000)
    accreditation.grant(
        registry[Role.ADMIN],
        made.organisation.id,
        sectors=Sector.values,
        number=ACVA_MARK,
        valid_from=FIRST_DAY,
        valid_to=until,
    )
    return made


def daily(start: date, mwh: int) -> list[NewReading]:
    days = (start + timedelta(days=n) for n in range(DAYS))
    return [NewReading("import", day, day, mwh + Decimal(day.day) / 100) for day in days]


def _days(number: int) -> tuple[date, date]:
    start = FIRST_DAY + timedelta(days=DAYS * number)
    return start, start + timedelta(days=DAYS - 1)


def _take_to(stage: Status, steps: Steps, period: Period) -> None:
    if stage == Status.DRAFT:
        return
    steps.submit(period)
    if stage == Status.SUBMITTED:
        return
    steps.start_review(period)
    finding = steps.raise_finding(period, "CL", "Seals of the meter", "Show that the seals are intact.")
    if stage == Status.RETURNED:
        steps.move(steps.acva[Role.LEAD_VERIFIER], period, "return", "See the finding.")
        return
    steps.reply(finding, "The record is attached.", paper("seals.pdf", "Sealing record", str(period.id)))
    if stage == Status.IN_REVIEW:
        return
    steps.assess(period, finding, "closed")
    steps.approve_rest(period)
    report = steps.prepare_report(period)
    if stage != Status.TECHNICAL_REVIEW:
        steps.sign(report)
    if stage in (Status.ACCEPTED, Status.ISSUED):
        steps.accept(period)
    if stage == Status.ISSUED:
        steps.issue(period)


def _pumps(parties: Sequence[Staff], number: int, stages: Sequence[Status]) -> None:
    entity, agency, registry = parties
    steps = projects.pumps(entity, agency, registry, f"Example pumps {number} of {ENTITY_MARK}")
    for name in ("Old motors", "New motors"):
        steps.add_meter(name, f"{name[:3]}-{number}-{ENTITY_MARK}")
    steps.register()
    for place, stage in enumerate(stages):
        period = steps.open(*_days(place))
        losses = steps.shown_by("4", "Tariff order")  # shared, so the registry has a warning to list
        steps.answer(period, "Dye house", period_scenario="A", tdl=losses, tdl_year=2024)
        steps.type_readings("Old motors", daily(period.start, 10))
        steps.type_readings("New motors", daily(period.start, 6))
        steps.answer(period, "", grid_data=projects.CEA_YEAR)
        _take_to(stage, steps, period)


def portfolio(entity: Staff, agency: Staff, registry: Staff) -> None:
    parties = entity, agency, registry
    with patch("verification.reports.pdf_job.report_html", lambda report: BARE_REPORT):
        park = projects.power_plant(*parties, f"Example solar park of {ENTITY_MARK}")
        park.register()
        for place, stage in enumerate(SOLAR):
            _take_to(stage, park, projects.power_plant_period(park, *_days(place)))
        for number, stages in enumerate(PUMPS, 1):
            _pumps(parties, number, stages)
        projects.pumps(*parties, f"Example fans of {ENTITY_MARK}").send_for_registration()
        park.work()


def many_parameters(entity: Staff, agency: Staff, registry: Staff, sources: int) -> tuple[Steps, Period]:
    """A period in review, of a site with this many more metered sources than the pumps have."""
    steps = projects.pumps(entity, agency, registry, f"Example works with {sources} more sources")
    names = ["Old motors", "New motors", *(f"Motor {number}" for number in range(sources))]
    for number, name in enumerate(names):
        if number > 1:
            steps.add("source", name, "Dye house", role="project")
        steps.add_meter(name, f"M-{sources}-{number}")
    steps.register()
    period = steps.open(*_days(0))
    steps.answer(period, "Dye house", period_scenario="A", tdl="4", tdl_year=2024)
    for name in names:
        steps.type_readings(name, daily(period.start, 10 * len(names) if name == "Old motors" else 6))
    steps.answer(period, "", grid_data=projects.CEA_YEAR)
    steps.submit(period)
    steps.start_review(period)
    return steps, period
