"""The verifier's desk, for a period with 50 parameters and one with 500."""

from pathlib import Path
from statistics import median

from benchmarks.calls import Caller, in_turns
from benchmarks.instances import Instance

# The further metered sources that come closest to 50 parameters, and to 500.
SOURCES = (1, 42)
WARM_UPS, ROUNDS = 3, 30
MOST_GROWTH = 3


def measure(folder: Path) -> list[bool]:
    instance, met = Instance(folder / "desk"), []
    instance.folder.mkdir()
    made = instance.ask("benchmarks.seed.large_periods", *SOURCES)
    few, many = made["desks"]
    print(
        f"The desk, with {few['parameters']} and {many['parameters']} parameters; median of {ROUNDS} rounds"
    )
    print(f"  Weighing them, once, in the background: {few['weighing']:.1f} s, {many['weighing']:.1f} s")
    with instance.served() as server:
        caller = Caller(server.url)
        for route in few["pages"]:
            sides = [(caller, desk["pages"][route]) for desk in (few, many)]
            in_turns(sides, made["cookie"], WARM_UPS)
            small, large = map(median, in_turns(sides, made["cookie"], ROUNDS))
            ratio = f"{large / small:.2f} (target: at most {MOST_GROWTH})"
            print(f"  {route}: {small:.1f} ms, {large:.1f} ms. Ratio: {ratio}")
            met.append(large <= MOST_GROWTH * small)
    return met
