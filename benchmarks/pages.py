"""Each list, dashboard and desk page, at 100 periods and at 10,000."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.calls import Caller, in_turns, percentile
from benchmarks.instances import Seeded, seeded

WARM_UPS, ROUNDS = 4, 40
MOST_GROWTH = 1.5


def measure(folder: Path) -> list[bool]:
    return [met for scheme in seeded(folder) for met in _compare(scheme)]


def _compare(scheme: Seeded) -> Iterator[bool]:
    print(f"Pages, {scheme.stack}: 100 and 10,000 periods, {ROUNDS} rounds (target: at most {MOST_GROWTH})")
    print(f"  {'':28}{'rows':>10}{'median, ms':>16}{'p95, ms':>16}  ratio of p95")
    with scheme.small.served() as small, scheme.large.served() as large:
        callers = Caller(small.url), Caller(large.url)
        for kind, visitor in scheme.visitors.items():
            for route, path in visitor["pages"].items():
                sides, cookie = [(caller, path) for caller in callers], visitor["cookie"]
                shown = (caller.open(path, cookie).partition(b"<main")[2] for caller in callers)
                rows = "".join(f"{page.count(b'<tr') + page.count(b'<li>'):5}" for page in shown)
                in_turns(sides, cookie, WARM_UPS)
                times = in_turns(sides, cookie, ROUNDS)
                figures = "".join(f"{percentile(side, rank):8.1f}" for rank in (50, 95) for side in times)
                ratio = percentile(times[1], 95) / percentile(times[0], 95)
                print(f"  {kind:10}{route:18}{rows}{figures}{ratio:7.2f}{' missed' * (ratio > MOST_GROWTH)}")
                yield ratio <= MOST_GROWTH
