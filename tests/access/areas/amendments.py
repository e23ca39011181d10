from datetime import date

from satyapan.demo import projects
from tests.access.rules import ACVA, ENTITY, EVERYONE, LEAD, PARTIES, REGISTRY, nothing, of, read, write


def extend(world):
    steps = projects.pumps(
        world.tenants[ENTITY], world.tenants[ACVA], world.tenants[REGISTRY], "Amended pumps"
    )
    steps.register()
    steps.add_meter("Old motors", "AM-OLD")
    steps.add_meter("New motors", "AM-NEW")
    world.submitted = projects.pumps_period(steps)
    steps.submit(world.submitted)
    steps.add_bill("New motors", date(2025, 4, 1), date(2025, 4, 30), **{"import": "260"})
    steps.add_certificate("AM-NEW", date(2025, 12, 1), "0.05")
    world.amendment, world.routine_amendment = steps.project.amendments.all()


def assessing(world):
    return {"seen": "-", "reason": "It stands."}


reading = read(of("amendment"), PARTIES) + read(of("routine_amendment"), ())
assessment = write(of("amendment"), PARTIES, (LEAD,), assessing)

PUBLIC = {}
RULES = {
    "amendment": reading + assessment,
    "amendment-recalculate": write(of("amendment"), PARTIES),
    "api-amendments-list": read(nothing, EVERYONE),
    "api-amendments-detail": reading,
    "api-amendments-assess": assessment,
}
