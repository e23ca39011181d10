"""Resubmits each period that is in review in a data folder, and prints as JSON what became of it.

`python -m tests.snapshots.resubmitting FOLDER [reworded] [changed]`. It needs a process of its own, because
each label is made when its module is imported.
"""

import json
import sys
from datetime import date
from decimal import Decimal
from pathlib import Path

import phrases
from tests.pseudo import PseudoCatalogue

APRIL = date(2025, 4, 1), date(2025, 4, 4)


def steps_for(project):
    from accounts.models import Kind, Membership, Organisation
    from satyapan.demo.accounts import Staff
    from satyapan.demo.steps import Steps

    def staff(organisation):
        members = Membership.objects.filter(organisation=organisation)
        return Staff(organisation, {role: member for member in members for role in member.roles})

    acva, registry = project.engagements.get().acva, Organisation.objects.get(kind=Kind.REGISTRY)
    return Steps(staff(project.owner), staff(acva), staff(registry), project)


def change_facts(steps):
    """None of them moves a tonne."""
    from monitoring.metering import bills, readings
    from monitoring.models import Delivery, Reading

    if steps.project.activity == "solar":
        item = steps.item("132 kV substation")
        old = Reading.objects.filter(item=item, particulars__number="12").first()
        bill = bills.as_bill(bills.parts_of(item, old.id))
        renumbered = bills.Bill(bill.series, bill.first_day, bill.last_day, bill.mwh, "13")
        seen = readings.revision(item)
        bills.save_bill(steps.preparer, steps.project.id, item.id, renumbered, seen=seen, replacing=old.id)
    Delivery.objects.filter(item__project=steps.project, number="D-1").update(supplier="Another supplier")


def claim_the_same_invoice(steps):
    from satyapan.demo import projects

    other = projects.pumps(steps.entity, steps.acva, steps.registry, "Another dye house")
    other.register()
    for name in ("Old motors", "New motors"):
        other.add_meter(name, f"Other {name}")
    period = projects.pumps_period(other, *APRIL)
    other.add_bill("Old motors", *APRIL, number="INV/7", **{"import": Decimal(800)})
    other.submit(period)


def standing(steps, period):
    from verification.invoices.status import InvoiceReview
    from verification.review.draft_findings import drafts_of

    sent = period.latest_submission
    invoices, review = InvoiceReview(sent).entries, steps.review(period)
    return {
        "format": sent.stored_snapshot["format"],
        "labels": sorted({row["label"] for row in sent.snapshot["parameters"]}),
        "approved": sum(each.state == "approved" for each in review.standings),
        "unsettled": sorted(each.row["field"] for each in review.unsettled),
        "ticked": sum(bool(each.tick) for each in invoices),
        "unticked": sorted(each.invoice["number"] for each in invoices if not each.tick),
        "drafts_on_invoices": sum(len(each.drafts) for each in invoices),
        "dismissed": sum(bool(draft.disposal) for draft in drafts_of(sent)),
        "open_drafts": sorted(draft.check["code"] for draft in drafts_of(sent) if not draft.disposal),
    }


def main(folder, *options):
    if "reworded" in options:
        phrases.ENGLISH = PseudoCatalogue()
    from satyapan import startup

    startup.load(Path(folder))
    startup.prepare()
    from django.db import transaction

    from jobs.queue import perform_queued
    from monitoring.models import Impact, Period
    from registry.models import Overlap
    from satyapan.doctor.records import check_snapshots

    found = {"before": [], "after": []}
    with transaction.atomic():
        perform_queued()
        for period in Period.objects.filter(status="in_review").order_by("project__serial"):
            steps = steps_for(period.project)
            found["before"].append(standing(steps, period))
            # Resuming holds the submission against today's records, and records any difference.
            steps.move(steps.acva["lead_verifier"], period, "return", "Look again.")
            steps.move(steps.acva["lead_verifier"], period, "resume", "It will do.")
            steps.move(steps.acva["lead_verifier"], period, "return", "Look again.")
            if "changed" in options:
                change_facts(steps)
            steps.submit(period)
            found["after"].append(standing(steps, period))
        if "changed" in options:
            claim_the_same_invoice(steps)
    found["amended"] = [key for impact in Impact.objects.all() for key in impact.patch["rows"]]
    found["warnings"] = [[o.kind, o.projects.count(), o.is_open] for o in Overlap.objects.all()]
    found["damage"] = list(check_snapshots())
    print(json.dumps(found))


if __name__ == "__main__":
    main(*sys.argv[1:])
