from methodologies.selectors import shipped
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
    a_verdict,
    declared,
    draft_site,
    entitys_own,
    evidence,
    form,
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
    write,
)

PUBLIC = {
    "trust": nothing,
    "case-schema": nothing,
    "report-check": lambda world: [world.signed_report.token],
}

RULES = {
    "home": read(nothing, EVERYONE),
    "cea-editions": read(nothing, EVERYONE),
    "cea-upload": form(nothing, EVERYONE, (REGISTRY,)),
    "cea-review": form(of("cea_upload"), (REGISTRY,)) + form(of("draft_evidence"), ()),
    "cea-workbook": read(of("cea_edition"), EVERYONE) + read(of("cea_upload"), ()),
    "project-new": form(nothing, EVERYONE, (ENTITY, "solar")),
    "project-new-other": form(nothing, EVERYONE, (ENTITY, "solar")),
    "project-new-under": form(lambda world: [shipped("BM EN01.001").id], EVERYONE, (ENTITY, "solar")),
    "project": projects,
    "project-about": entitys_own(),
    "project-methodology": entitys_own(),
    "project-design": entitys_own(),
    "project-discard": entitys_own(),
    "records": read(of("project"), (ENTITY,)) + read(of("draft_project"), (ENTITY,)),
    "project-crediting": entitys_own(),
    "project-estimates": entitys_own(),
    "project-submit": read(of("project"), (ENTITY,))
    + read(of("draft_project"), (ENTITY,))
    + write(of("draft_project"), (ENTITY,), (SIGNATORY,), declared),
    "project-appoint": form(of("project"), (ENTITY,), (SIGNATORY, (ENTITY, "admin"))),
    "project-team": form(of("project"), (ACVA,), (LEAD, (ACVA, "admin"))),
    "project-impartiality": form(of("project"), (ACVA,)),
    "engagement-end": form(
        of("project"), (ENTITY, ACVA), (SIGNATORY, (ENTITY, "admin"), LEAD, (ACVA, "admin"))
    ),
    "project-findings": projects,
    "far-new": entitys_own(),
    "project-register": form(of("awaiting_project"), (ENTITY, REGISTRY), (REGISTRY,)),
    "project-return": form(of("awaiting_project"), (ENTITY, REGISTRY), (REGISTRY,)),
    "plan-item": form(of("draft_project", draft_site), (ENTITY,))
    + form(of("project", lambda world: world.source), (ENTITY,))
    + form(of("project", draft_site), ()),
    "plan-add": form(of("draft_project", draft_site, "source"), (ENTITY,)),
    "plan-add-several": form(of("draft_project", lambda world: world.draft_supply, "unit"), (ENTITY,))
    + form(of("draft_project", draft_site, "source"), ()),
    "period-unchanged": form(of("draft", "2025-26"), (ENTITY,)) + form(of("in_review", "2025-26"), (ENTITY,)),
    "plan-remove": form(of("draft_project", draft_site), (ENTITY,)),
    "plan-move": form(of("project", lambda world: world.source), (ENTITY,))
    + form(of("project", draft_site), ()),
    "period-new": entitys_own(),
    "period": periods,
    "period-dates": form(of("draft"), (ENTITY,)) + form(of("in_review"), (ENTITY,)),
    "period-discard": form(of("draft"), (ENTITY,)) + form(of("in_review"), (ENTITY,)),
    "period-item": form(metered(), (ENTITY,))
    + form(of("in_review", "2025-26", lambda world: world.source), (ENTITY,)),
    "meter-particulars": form(metered("import"), (ENTITY,)),
    "meter-upload": form(metered(), (ENTITY,)),
    "meter-file": form(metered(lambda world: world.draft_evidence), (ENTITY,)),
    "meter-type": form(metered(), (ENTITY,)),
    "meter-remove": form(metered(lambda world: world.batch.id), (ENTITY,)),
    "meter-blank": form(metered("daily"), (ENTITY,)),
    "meter-bills": form(metered(), (ENTITY,)),
    "bill-add": form(metered(), (ENTITY,)),
    "bills-use": form(metered(), (ENTITY,)),
    "bill": form(metered(lambda world: world.bill.id), (ENTITY,)),
    "bill-remove": form(metered(lambda world: world.bill.id), (ENTITY,)),
    "papers": form(metered(), (ENTITY,)),
    "papers-drop": form(metered(), (ENTITY,)) + form(fuel(), (ENTITY,)),
    "paper": form(metered(lambda world: world.paper.id), (ENTITY,))
    + form(fuel(lambda world: world.paper.id), ()),
    "delivery-add": form(fuel(), (ENTITY,)),
    "delivery-upload": form(fuel(), (ENTITY,)),
    "delivery-blank": form(fuel(), (ENTITY,)),
    "delivery-file": form(fuel(lambda world: world.delivery.document_id), (ENTITY,))
    + form(fuel(lambda world: world.draft_evidence), ()),
    "delivery-file-remove": form(fuel(lambda world: world.table), (ENTITY,))
    + form(fuel(lambda world: world.draft_evidence), ()),
    "delivery": form(fuel(lambda world: world.delivery.id), (ENTITY,)),
    "delivery-remove": form(fuel(lambda world: world.delivery.id), (ENTITY,)),
    "documents": entitys_own(),
    "document": form(of("project", lambda world: world.evidence), (ENTITY,))
    + form(of("draft_project", lambda world: world.evidence), ()),
    "document-discard": form(of("project", lambda world: world.evidence), (ENTITY,))
    + form(of("draft_project", lambda world: world.evidence), ()),
    "period-latest-cea": write(of("draft"), (ENTITY,)) + write(of("in_review"), (ENTITY,)),
    "period-preview": form(of("draft"), (ENTITY,)) + form(of("in_review"), (ENTITY,)),
    "period-submit": read(of("draft"), (ENTITY,))
    + read(of("in_review"), (ENTITY,))
    + write(of("draft"), (ENTITY,), (SIGNATORY,), declared),
    "period-result": submitted_only() + write(of("in_review"), PARTIES, (ENTITY, *TEAM)),
    "period-move": form(of("in_review", "start-review"), PARTIES, TEAM)
    + form(of("in_review", "return"), PARTIES, TEAM)
    + form(of("in_review", "withdraw"), PARTIES, (SIGNATORY,))
    + form(of("technical_review", "send-back"), PARTIES, (REVIEWER,))
    + form(of("technical_review", "recall"), PARTIES, (LEAD,))
    + form(of("signed", "accept"), PARTIES, (REGISTRY,))
    + form(of("signed", "reject"), PARTIES, (REGISTRY,))
    + form(of("signed", "retract"), PARTIES, (LEAD, (ACVA, "admin")))
    + form(of("signed", "set-aside"), PARTIES, (REGISTRY,))
    + form(of("in_review", "resume"), PARTIES, (LEAD,))
    + form(of("technical_review", "sign"), ())
    + form(of("draft", "submit"), ()),
    "run-case": read(of("run", "2025-26"), PARTIES) + read(of("preview", "2025-26"), (ENTITY,)),
    "run-workbook": read(of("run", "2025-26"), PARTIES) + read(of("preview", "2025-26"), (ENTITY,)),
    "run-figure": read(of("run", "2025-26", "s1"), PARTIES) + read(of("preview", "2025-26", "s1"), (ENTITY,)),
    "evidence": evidence,
    "evidence-view": evidence,
    "evidence-rows": evidence,
    "evidence-picture": read(lambda world: [world.project.design_document_id, 1], PARTIES)
    + read(lambda world: [world.draft_project.design_document_id, 1], (ENTITY,)),
    "parameters": submitted_only() + write(of("in_review"), PARTIES, TEAM),
    "parameter": submitted_only(key) + write(of("in_review", key), PARTIES, (ENTITY, *TEAM), a_verdict),
    "invoices": read(of("in_review"), (ACVA,)),
    "invoice": read(of("in_review", lambda world: world.invoice), (ACVA,))
    + write(of("in_review", lambda world: world.invoice), (ACVA,), TEAM),
    "note": write(of("in_review"), (ACVA,), data=lambda world: {"note": "A thought."}),
    "findings": submitted_only() + write(of("in_review"), PARTIES, TEAM),
    "finding-new": form(of("in_review"), PARTIES, TEAM),
    "finding": read(of("finding"), PARTIES) + write(of("finding"), PARTIES, (ENTITY, *TEAM)),
    "casework": read(of("in_review"), (ACVA,)),
    "casework-plan": form(of("in_review"), (ACVA,), TEAM),
    "casework-add": form(of("in_review", "visits"), (ACVA,), TEAM),
    "casework-entry": form(of("in_review", "risks", lambda world: world.risk), (ACVA,), TEAM),
    "monitoring-report": periods + write(of("in_review"), PARTIES) + write(of("draft"), (ENTITY,)),
    "monitoring-report-text": form(of("draft"), (ENTITY,)) + form(of("in_review"), (ENTITY,)),
    "monitoring-report-pdf": read(of("run"), PARTIES) + read(of("preview"), (ENTITY,)),
    "report-opinion": form(of("in_review"), (ACVA,), TEAM),
    "report-text": form(of("in_review"), (ACVA,), TEAM),
    "report-draft": read(of("in_review"), (ACVA,)) + write(of("in_review"), (ACVA,), TEAM),
    "report-pack": signed_reports,
    "correction-ask": form(of("signed"), (ENTITY,), (SIGNATORY,)),
    "correction-decline": form(of("signed"), PARTIES, (LEAD, (ACVA, "admin"))),
    "certificate": form(nothing, EVERYONE, (LEAD, REVIEWER, ("sample", LEAD[1]), ("sample", REVIEWER[1]))),
    "period-report": submitted_only(),
    "report-prepare": form(of("in_review"), PARTIES, (LEAD,)),
    "report-pdf": read(of("signed_report"), PARTIES) + read(of("unsigned_report"), (ACVA,)),
    "report-sign": form(of("unsigned_report"), (ACVA,), (LEAD, REVIEWER))
    + write(of("signed_report"), PARTIES, (LEAD, REVIEWER)),
    "report-retry": write(of("unsigned_report"), (ACVA,), TEAM),
}
