from datetime import date

from django.core.files.base import ContentFile

from evidence.store import add_evidence
from registry.models import OutsideRecord, Overlap
from satyapan.demo import projects
from tests.access.rules import ENTITY, EVERYONE, PARTIES, REGISTRY, form, nothing, of, read, write


def extend(world):
    registrar = world.members[REGISTRY, "admin"]
    steps = projects.power_plant(world.tenants["mill"], world.tenants["specimen"], world.tenants["registry"])
    steps.register()
    world.issued = projects.power_plant_period(steps, date(2025, 4, 1), date(2025, 4, 2))
    steps.submit(world.issued)
    steps.verify(world.issued)
    steps.accept(world.issued)
    world.issuance = steps.issue(world.issued)
    world.overlap = Overlap.objects.get(name="DH-NEW")
    world.outside_record = OutsideRecord.objects.create(
        project=world.project,
        kind="registration",
        subject_id=world.project.id,
        reference="X-1",
        decided_on=date(2025, 4, 1),
        document=add_evidence(registrar, ContentFile(b"Registered", "letter.txt"), "other"),
    )


PUBLIC = {
    "public-projects": nothing,
    "public-project": lambda world: [world.project.serial],
    "public-issuances": nothing,
    "public-serial": nothing,
    "public-check": nothing,
}

registrys_page = read(nothing, EVERYONE, (REGISTRY,))

RULES = {
    "project-classify": form(of("project"), PARTIES, (REGISTRY,)) + form(of("draft_project"), (ENTITY,), ()),
    "outside-document": read(of("outside_record"), PARTIES),
    "period-accept": form(of("signed"), PARTIES, (REGISTRY,)),
    "period-credits": read(of("issued"), PARTIES)
    + write(of("issued"), PARTIES, (REGISTRY,))
    + read(of("draft"), ()),
    **dict.fromkeys(
        ("projects", "periods", "all-findings", "issuances", "scheme-settings"), read(nothing, EVERYONE)
    ),
    "dashboard": registrys_page,
    "vintage": read(lambda world: ["2025-26"], EVERYONE, (REGISTRY,)),
    "cad-trust": registrys_page,
    "scheme-change": form(nothing, EVERYONE, (REGISTRY,)),
    "overlaps": registrys_page,
    "overlap": form(of("overlap"), (REGISTRY,)),
}
