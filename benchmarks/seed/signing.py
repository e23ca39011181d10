"""Times the worker's three jobs for a report, and WeasyPrint alone on the same HTML."""

import json
import sys
from pathlib import Path

from benchmarks.timing import medians
from satyapan import startup


def main(folder: Path, rounds: int) -> None:
    startup.load(folder)
    startup.prepare()
    import weasyprint
    from django.db import transaction

    from accounts.models import Kind
    from benchmarks.seed import originals
    from satyapan.demo import projects
    from verification.models import Report
    from verification.reports.html import report_html

    registry = originals.staff(Kind.REGISTRY, "registry")
    steps = projects.factory(originals.staff(Kind.ENTITY, "entity"), originals.acva(registry), registry)
    steps.add_meter("Old ring frames", "RF-OLD")
    steps.add_meter("New ring frames", "RF-NEW")
    steps.register()
    period = projects.factory_period(steps)
    steps.submit(period)
    steps.start_review(period)
    steps.approve_rest(period)
    report = steps.send_for_technical_review(period)
    html = report_html(report)

    def alone() -> int:
        document = weasyprint.HTML(string=html).render()
        document.write_pdf()
        return len(document.pages)

    @transaction.atomic
    def whole() -> None:
        steps.work()
        if steps.sign(Report.objects.get(id=report.id)).status != Report.Status.SIGNED:
            raise SystemExit("The report was not signed.")
        transaction.set_rollback(True)

    pages = alone()
    whole()
    print(json.dumps({"pages": pages, "times": medians([alone, whole], rounds)}))


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]))
