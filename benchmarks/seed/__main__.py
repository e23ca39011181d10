"""Seeds the small instance that the environment names, or grows it into the large one.

It prints a line when the small one is ready to be cloned, and reads a line before it goes on.
"""

import json
import sys
from pathlib import Path

from satyapan import startup


def main(folder: Path) -> None:
    startup.load(folder)
    startup.prepare()
    from django.db import connection

    from accounts.models import Organisation
    from benchmarks.seed import visits
    from benchmarks.seed.scheme import Scheme
    from monitoring.models import Period, Reading
    from projects.models import Project

    def say(**more: object) -> None:
        counts = {
            str(m._meta.verbose_name_plural): m.objects.count()
            for m in (Period, Project, Organisation, Reading)
        }
        connection.close()
        print(json.dumps({"counts": counts, **more}), flush=True)

    scheme = Scheme()
    scheme.grow_to(periods=100, acvas=1, organisations=6)
    say(visitors=visits.visitors(scheme))
    input()
    scheme.grow_to(periods=10_000, acvas=20, organisations=500)
    say(crowd=visits.crowd(scheme, preparers=30, verifiers=17, registrars=3))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
