"""Queues previews of submitted periods, and prints their jobs' ids."""

import json
import sys
from pathlib import Path

from satyapan import startup


def main(folder: Path, count: int) -> None:
    startup.load(folder)
    from django.db import transaction

    from monitoring.models import Submission
    from monitoring.results.runs import start_run
    from projects.access import lock_project

    jobs = []
    # One for each project, since a project's lock is meant to put its own changes in order.
    firsts = Submission.objects.filter(period__number=1).order_by("period__project__serial")
    with transaction.atomic():
        for submission in firsts.select_related("period")[:count]:
            lock_project(submission.period.project_id)
            jobs.append(str(start_run(submission.period, "Preview", draft=submission.snapshot).job_id))
    print(json.dumps(jobs))


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]))
