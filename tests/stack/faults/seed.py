"""Prepares an instance, fills it with a period for each test, and prints their ids. It runs as a process."""

import json
import sys

import django

from satyapan import memory, startup


def main(wanted):
    from django.db import transaction

    from satyapan.demo import projects
    from satyapan.demo.accounts import accounts_file, create_tenants
    from tests.documents.reports import HTML
    from verification.reports import pdf_job

    pdf_job.report_html = lambda report, is_draft=False: HTML
    seeded = {}
    with transaction.atomic():
        tenants, accounts = create_tenants()
        for name, stage in wanted.items():
            steps = projects.pumps(tenants["mill"], tenants["specimen"], tenants["registry"], name)
            steps.register()
            steps.add_meter("Old motors", f"old {name}")
            steps.add_meter("New motors", f"new {name}")
            period = projects.pumps_period(steps)
            seeded[name] = {
                "project": steps.project.id,
                "period": period.id,
                "item": steps.item_id("New motors"),
            }
            if stage == "reviewed":
                steps.submit(period)
                steps.start_review(period)
                steps.approve_rest(period)
                seeded[name]["report"] = steps.sign(steps.prepare_report(period), "technical_reviewer").id
        steps.work()
    accounts_file().write_text(json.dumps(accounts))
    print(json.dumps(seeded, default=str))


if __name__ == "__main__":
    memory.collect_seldom()
    django.setup()
    startup.prepare()
    main(json.loads(sys.argv[1]))
