"""Prepares an instance, fills it with a period for each test, and prints their ids. It runs as a process."""

import json
import sys

import django

from satyapan import memory, startup


def main(wanted):
    from django.db import transaction

    from satyapan.demo import projects
    from satyapan.demo.accounts import accounts_file, create_cast
    from tests.documents.reports import HTML
    from verification.reports import pdf_job

    pdf_job.report_html = lambda report, is_draft=False: HTML
    scenes = {}
    with transaction.atomic():
        cast, accounts = create_cast()
        for name, stage in wanted.items():
            steps = projects.pumps(cast["mill"], cast["specimen"], cast["registry"], name)
            steps.register()
            steps.add_meter("Old motors", f"old {name}")
            steps.add_meter("New motors", f"new {name}")
            period = projects.pumps_period(steps)
            scenes[name] = {
                "project": steps.project.id,
                "period": period.id,
                "item": steps.item_id("New motors"),
            }
            if stage == "reviewed":
                steps.submit(period)
                steps.start_review(period)
                steps.approve_rest(period)
                scenes[name]["report"] = steps.sign(steps.prepare_report(period), "technical_reviewer").id
        steps.work()
    accounts_file().write_text(json.dumps(accounts))
    print(json.dumps(scenes, default=str))


if __name__ == "__main__":
    memory.collect_seldom()
    django.setup()
    startup.prepare()
    main(json.loads(sys.argv[1]))
