from django.core.files.base import ContentFile

from monitoring.models import Submission
from satyapan.demo.steps import RISK
from tests.access import stages
from tests.access.rules import (
    ACVA,
    ENTITY,
    EVERYONE,
    LEAD,
    PARTIES,
    REGISTRY,
    REVIEWER,
    SIGNATORY,
    TEAM,
    Rule,
    after,
    conflicting,
    draft_site,
    evidence,
    fuel,
    key,
    metered,
    nothing,
    of,
    periods,
    projects,
    read,
    signed_reports,
    submitted_only,
)
from verification.casework import working_file
from verification.reports import preparing
from verification.review.draft_findings import drafts_of

OWN, AGENCY = (ENTITY,), (ACVA,)
ENTITY_HEADS, ACVA_HEADS = (SIGNATORY, (ENTITY, "admin")), (LEAD, (ACVA, "admin"))
DAYS = {"first_day": "2025-11-01", "last_day": "2025-11-30"}
ENTRIES = {
    "risks": RISK,
    "visits": {**DAYS, "place": "The mill", "attendees": "The team", "activities": "We read the meters."},
    "interviews": {
        "day": "2025-11-01",
        **dict.fromkeys(("person", "affiliation", "subject", "interviewer"), "-"),
    },
}
ABOUT = {"title": "Fans", "state": "Gujarat", "activity": "other_demand", "parent_methodology": "Any"}
BILL = {"series": "invoice", **DAYS, "unit": "MWh", "import": "5"}
DELIVERY = {"day": "2025-05-05", "quantity": "5", "unit": "t"}
FINDING = {"kind": "CL", "title": "Whose?", "description": "Say whose."}


def extend(world):
    verifier = world.members[ACVA, "verifier"]
    for kind in ("visits", "interviews"):
        working_file.save_entry(verifier, world.in_review.id, kind, ENTRIES[kind])
    worked = preparing.request_draft(verifier, world.in_review.id)
    worked.draft = world.signed_report.pdf
    worked.save()
    world.entries = {kind: getattr(worked, kind)[0]["id"] for kind in ENTRIES}
    world.submission = Submission.objects.get(period=world.in_review)


def sends(method, args, exists_for, allowed=None, /, **body):
    def data(world):
        return {name: value(world) if callable(value) else value for name, value in body.items()}

    return [Rule(method, args, exists_for, allowed, data)]


def changes(method, args, exists_for, allowed=None, /, **body):
    return sends(method, args, exists_for, allowed, seen="-", **body)


def working(method, *names, **body):
    """The entity's working copy, whether or not others can see the record."""
    rules = sends if method == "get" else changes
    return [rule for name in names for rule in rules(method, of(name), OWN, **body)]


def until_registered(method, **body):
    return working(method, "draft_project", **body) + conflicting(
        "sent for registration", working(method, "project", **body)
    )


def until_submitted(method, **body):
    return working(method, "draft", **body) + conflicting("submitted", working(method, "in_review", **body))


def id_of(name):
    return lambda world: str(of(name)(world)[0])


def member(*who):
    return lambda world: str(world.members[who].id)


def move(period, name, allowed, **body):
    return changes("post", of(period), PARTIES, allowed, move=name, **body)


def of_run(*more):
    return read(of("run", *more), PARTIES) + read(of("preview", *more), OWN)


def design(project):
    def document(world):
        return str(getattr(world, project).design_document_id)

    return working("put", project, document=document, version="2", validator="-", validated_on="2025-01-01")


def renewal(rules, method, record):
    terms = {
        "end": "2026-04-30",
        "version": "2",
        "validator": "-",
        "validated_on": "2025-04-20",
        "tco2": ["1"],
    }
    return rules(method, of(record), OWN, document=lambda world: str(world.revalidated[record]), **terms)


def entry_rules(kind):
    one = of("in_review", lambda world: world.entries[kind])
    return {
        f"api-casework-{kind}-list": sends("post", of("in_review"), AGENCY, TEAM, **ENTRIES[kind]),
        f"api-casework-{kind}-detail": changes("put", one, AGENCY, TEAM, **ENTRIES[kind])
        + changes("delete", one, AGENCY, TEAM),
    }


anyone, PROJECTS, PERIODS = read(nothing, EVERYONE), ("project", "draft_project"), ("draft", "in_review")
site, reviewed = of("draft_project", draft_site), of("in_review")
meter_file = metered(lambda world: world.draft_evidence)
bill, delivery = metered(lambda world: world.bill.id), fuel(lambda world: world.delivery.id)
unsigned = of("technical_review", lambda world: world.unsigned_report.id)
sent, unsent = of("sent_revision"), of("draft_revision")
revised_source = of("revised_project", lambda world: world.revised_source)

PUBLIC = {
    "api-schema": nothing,
    "api-reference": nothing,
    "api-add-slash": lambda world: ["schema"],
    "api-public-projects-list": nothing,
    "api-public-projects-detail": lambda world: [world.project.serial],
    "api-public-issuances-list": nothing,
    "api-public-serials": sends("get", nothing, EVERYONE, serial="P00001-V2025-0000001")[0],
    "api-public-check": sends("post", nothing, EVERYONE, pdf=lambda world: ContentFile(b"%PDF-", "a.pdf"))[0],
    "api-public-check-link": lambda world: [world.signed_report.token],
}

RULES = {
    "api-me": anyone,
    "api-rulebooks-list": anyone,
    "api-acvas-list": anyone,
    "api-projects-list": anyone
    + sends("post", nothing, EVERYONE, (ENTITY, "solar"), rulebook="bm-t-003", **ABOUT),
    "api-projects-detail": projects + until_registered("patch") + until_registered("delete"),
    "api-projects-records": working("get", *PROJECTS),
    "api-projects-item-move": changes(
        "post", of("draft_project", lambda world: world.draft_source), OWN, parent=id_of("second_site")
    )
    + conflicting(
        "Start a revision",
        changes(
            "post",
            of("project", lambda world: world.source),
            OWN,
            parent=lambda world: str(world.project.items.get(kind="site").id),
        ),
    ),
    "api-projects-design": design("draft_project") + conflicting("sent for registration", design("project")),
    "api-projects-crediting": until_registered("put", start="2025-04-01", end="2026-03-31"),
    "api-projects-estimates": until_registered("put", tco2=["1"] * 10),
    "api-projects-plan": working("get", *PROJECTS) + sends("get", of("revised_project"), OWN, version=1),
    "api-projects-items": sends("post", of("draft_project"), OWN, kind="site", name="Another")
    + conflicting("boundary is fixed", sends("post", of("project"), OWN, kind="site", name="Another")),
    "api-projects-item": read(site, OWN)
    + read(of("project", lambda world: world.source), OWN)
    + read(of("project", draft_site), ())
    + changes("patch", site, OWN)
    + changes("delete", site, OWN),
    "api-projects-submit": working("get", *PROJECTS)
    + after(
        stages.project_returned, changes("post", of("awaiting_project"), OWN, (SIGNATORY,), declared=True)
    ),
    "api-projects-registration": read(of("project"), PARTIES) + read(of("draft_project"), ()),
    "api-projects-register": changes("post", of("awaiting_project"), (ENTITY, REGISTRY), (REGISTRY,)),
    "api-projects-return": changes(
        "post", of("awaiting_project"), (ENTITY, REGISTRY), (REGISTRY,), reason="-"
    ),
    "api-projects-engagement": projects
    + changes(
        "post",
        of("revised_project"),
        OWN,
        ENTITY_HEADS,
        acva=lambda w: str(w.tenants["sample"].organisation.id),
    ),
    "api-projects-team": changes("put", of("project"), AGENCY, ACVA_HEADS, lead=member(*LEAD)),
    "api-projects-impartiality": sends("post", of("project"), AGENCY, declared=True),
    "api-projects-disengage": changes(
        "post", of("revised_project"), (ENTITY, ACVA), ENTITY_HEADS + ACVA_HEADS, reason="-"
    ),
    "api-projects-earlier-fars": sends("post", of("project"), OWN, title="-", description="-", source="-"),
    "api-evidence-list": anyone
    + sends("post", nothing, OWN, project=id_of("project"), file=lambda world: ContentFile(b"1", "a.txt")),
    "api-evidence-detail": evidence
    + sends("delete", of("draft_evidence"), OWN)
    + conflicting("must stay", sends("delete", of("evidence"), OWN)),
    "api-evidence-file": evidence,
    "api-evidence-rows": read(of("draft_evidence"), OWN),
    "api-evidence-citations": read(of("evidence"), OWN) + changes("put", of("evidence"), OWN, parameters=[]),
    "api-periods-list": anyone
    + sends("post", nothing, OWN, project=id_of("project"), start="2026-01-01", end="2026-01-31"),
    "api-periods-detail": periods + until_submitted("patch") + until_submitted("delete"),
    "api-periods-data": working("get", *PERIODS),
    "api-periods-item": read(metered(), OWN)
    + read(of("in_review", "2025-26", lambda world: world.source), OWN)
    + changes("patch", metered(), OWN),
    "api-periods-latest-cea": until_submitted("post"),
    "api-readings-list": read(metered(), OWN) + changes("post", metered(), OWN, unit="MWh", readings=[]),
    "api-readings-particulars": changes("patch", metered(), OWN, direction="import", readings=[]),
    "api-readings-batch": changes("delete", metered(lambda world: world.batch.id), OWN),
    "api-meter-file": read(meter_file, OWN) + changes("post", meter_file, OWN, column="kWh"),
    "api-bills-list": read(metered(), OWN) + changes("post", metered(), OWN, **BILL),
    "api-bills-use": changes("post", metered(), OWN),
    "api-bills-detail": changes("put", bill, OWN, **BILL) + changes("delete", bill, OWN),
    "api-deliveries-list": read(fuel(), OWN) + changes("post", fuel(), OWN, **DELIVERY),
    "api-deliveries-detail": changes("put", delivery, OWN, **DELIVERY) + changes("delete", delivery, OWN),
    "api-delivery-file": read(fuel(lambda world: world.delivery.document_id), OWN)
    + read(fuel(lambda world: world.draft_evidence), ())
    + changes("post", fuel(lambda world: world.table), OWN)
    + changes("delete", fuel(lambda world: world.table), OWN),
    "api-periods-monitoring-report": periods + until_submitted("patch", purpose="To save power."),
    "api-periods-render": sends("post", reviewed, PARTIES) + sends("post", of("draft"), OWN),
    "api-periods-submit": working("get", *PERIODS)
    + changes("post", of("draft"), OWN, (SIGNATORY,), declared=True),
    "api-periods-submissions-list": periods,
    "api-submissions-detail": read(of("submission"), PARTIES),
    "api-periods-moves": periods
    + move("submitted", "start-review", TEAM)
    + move("in_review", "return", TEAM, reason="-")
    + after(stages.period_returned, move("in_review", "resume", (LEAD,), reason="-"))
    + move("in_review", "withdraw", (SIGNATORY,), reason="-")
    + move("technical_review", "send-back", (REVIEWER,), reason="-")
    + move("technical_review", "recall", (LEAD,))
    + move("signed", "accept", (REGISTRY,))
    + move("signed", "reject", (REGISTRY,), reason="-")
    + after(stages.report_overstated, move("signed", "set-aside", (REGISTRY,), reason="-"))
    + move("signed", "retract", ACVA_HEADS, reason="-"),
    "api-periods-result": submitted_only(),
    "api-periods-preview": sends("post", of("draft"), OWN)
    + conflicting("submitted", sends("post", reviewed, OWN)),
    "api-periods-recalculate": sends("post", reviewed, PARTIES, (ENTITY, *TEAM)),
    "api-runs-list": anyone,
    "api-runs-detail": of_run(),
    "api-runs-case": of_run("2025-26"),
    "api-runs-workbook": of_run("2025-26"),
    "api-runs-monitoring-report": of_run(),
    "api-parameters-list": submitted_only(),
    "api-parameters-detail": submitted_only(key),
    "api-parameters-replies": changes("post", of("in_review", key), OWN, text="From the tariff order."),
    "api-parameters-trial": sends("get", of("in_review", key), (ACVA, REGISTRY), value="5"),
    "api-verdicts": sends(
        "post",
        reviewed,
        PARTIES,
        TEAM,
        outcome="commented",
        text="Why?",
        parameters=lambda world: [{"key": key(world), "seen": world.standing.seen}],
    ),
    "api-notes-list": read(reviewed, AGENCY) + sends("post", reviewed, AGENCY, text="A thought."),
    "api-casework": read(reviewed, AGENCY),
    "api-casework-plan": changes("put", reviewed, AGENCY, TEAM, plan="A desk review."),
    **{name: rules for kind in ENTRIES for name, rules in entry_rules(kind).items()},
    "api-findings-list": anyone
    + changes("post", nothing, PARTIES, TEAM, period=id_of("in_review"), **FINDING),
    "api-findings-detail": read(of("finding"), PARTIES),
    "api-findings-replies": changes("post", of("finding"), PARTIES, OWN, text="Ours."),
    "api-findings-assessments": changes("post", of("finding"), PARTIES, TEAM, outcome="closed", text="Seen."),
    "api-draft-findings-list": read(reviewed, AGENCY),
    "api-draft-findings-dismiss": sends(
        "post", reviewed, AGENCY, TEAM, drafts=lambda world: [drafts_of(world.submission)[0].id], reason="-"
    ),
    "api-reports-opinion": read(reviewed, AGENCY)
    + changes("put", reviewed, AGENCY, TEAM, opinion="unmodified"),
    "api-reports-text": read(reviewed, AGENCY)
    + changes("patch", reviewed, AGENCY, TEAM, summary="In short."),
    "api-reports-draft": read(reviewed, AGENCY) + sends("post", reviewed, AGENCY, TEAM),
    "api-reports-draft-pdf": read(reviewed, AGENCY),
    "api-reports-prepare": read(reviewed, AGENCY)
    + after(
        stages.report_recalled,
        changes(
            "post",
            of("technical_review"),
            PARTIES,
            (LEAD,),
            reviewer=member(*REVIEWER),
            reasons=["We read its text."],
        ),
    ),
    "api-periods-report": submitted_only(),
    "api-reports-version-pdf": read(unsigned, AGENCY)
    + read(of("signed", lambda world: world.signed_report.id), PARTIES)
    + read(of("signed", lambda world: world.unsigned_report.id), ()),
    "api-reports-version-retry": sends("post", unsigned, AGENCY, TEAM),
    "api-reports-correction": changes("post", of("signed"), PARTIES, (SIGNATORY,), reason="-"),
    "api-reports-correction-decline": after(
        stages.correction_asked, changes("post", of("signed"), PARTIES, ACVA_HEADS, reason="-")
    ),
    "api-reports-list": anyone,
    "api-reports-detail": signed_reports,
    "api-reports-pdf": signed_reports,
    "api-reports-pack": signed_reports,
    "api-projects-classify": changes("put", of("project"), PARTIES, (REGISTRY,), activity="solar")
    + changes("put", of("draft_project"), OWN, (), activity="solar"),
    "api-revisions-list": anyone
    + sends("post", nothing, OWN, project=id_of("project"), reason="-", applies_from="2026-04-01"),
    "api-revisions-detail": read(sent, PARTIES)
    + read(unsent, OWN)
    + changes("patch", unsent, OWN)
    + conflicting("with the registry", changes("patch", sent, OWN)),
    "api-revisions-submit": read(unsent, OWN)
    + conflicting("with the registry", read(sent, OWN))
    + changes("post", unsent, OWN, (SIGNATORY,), declared=True),
    "api-projects-renewals": renewal(sends, "post", "ended_project"),
    "api-revisions-renewal": renewal(changes, "put", "draft_renewal"),
    "api-revisions-withdraw": changes("post", sent, OWN, (SIGNATORY,)),
    "api-revisions-abandon": changes("post", unsent, OWN)
    + conflicting("with the registry", changes("post", sent, OWN)),
    "api-revisions-approve": changes("post", sent, PARTIES, (REGISTRY,), remarks="-")
    + changes("post", unsent, OWN, ()),
    "api-revisions-return": changes("post", sent, PARTIES, (REGISTRY,), reason="-"),
    "api-projects-item-retire": changes("post", revised_source, OWN, version=1),
    "api-projects-item-restore": after(stages.item_retired, sends("post", revised_source, OWN, version=1)),
    "api-projects-activity": projects,
    "api-periods-accept": changes("post", of("signed"), PARTIES, (REGISTRY,)),
    "api-periods-credits": read(of("issued"), PARTIES) + read(of("draft"), ()),
    "api-issuances-list": anyone
    + after(stages.ready_to_issue, changes("post", nothing, PARTIES, (REGISTRY,), period=id_of("signed")))
    + conflicting("done already", changes("post", nothing, PARTIES, (REGISTRY,), period=id_of("issued")))
    + changes("post", nothing, OWN, (), period=id_of("draft")),
    "api-issuances-detail": read(of("issuance"), PARTIES),
    "api-overlaps-list": read(nothing, EVERYONE, (REGISTRY,)),
    "api-overlaps-detail": read(of("overlap"), (REGISTRY,)),
    "api-overlaps-clear": changes("post", of("overlap"), (REGISTRY,), reason="-"),
    "api-outside-records-list": anyone,
    "api-outside-records-file": read(of("outside_record"), PARTIES),
}
