"""Makes periods in review with 50 parameters and with 500, through the services alone."""

import json
import sys
from pathlib import Path

from satyapan import startup


def main(folder: Path, *sources: str) -> None:
    startup.load(folder)
    startup.prepare()
    from accounts.models import Kind, Role
    from benchmarks.seed import originals, visits

    registry = originals.staff(Kind.REGISTRY, "registry")
    entity, acva = originals.staff(Kind.ENTITY, "entity"), originals.acva(registry)
    desks = []
    for number in sources:
        steps, period = originals.many_parameters(entity, acva, registry, int(number))
        steps.approve_rest(period, leaving=("Project consumption",))
        review = steps.review(period)
        assert review.weighing is not None
        weighed_in = review.weighing.job.touched_at - review.weighing.job.created_at
        desk = {"parameters": len(review.standings), "weighing": weighed_in.total_seconds()}
        desks.append({**desk, "pages": visits.desk_of(period)})
    print(json.dumps({"cookie": visits.cookie_of(acva[Role.VERIFIER]), "desks": desks}))


if __name__ == "__main__":
    main(Path(sys.argv[1]), *sys.argv[2:])
