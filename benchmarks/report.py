"""Rendering a report and signing it twice, against WeasyPrint alone."""

from pathlib import Path

from benchmarks.instances import Instance
from benchmarks.timing import Seconds

ROUNDS = 5
MOST_COST = 1.3


def measure(folder: Path) -> list[bool]:
    instance = Instance(folder / "report")
    instance.folder.mkdir()
    timed = instance.ask("benchmarks.seed.signing", ROUNDS)
    alone, whole = (Seconds(*times) for times in timed["times"])
    print(f"A report of {timed['pages']} pages; median of {ROUNDS} rounds")
    print(f"  WeasyPrint alone: {alone}\n  Rendered and signed twice: {whole}")
    ratios = f"{whole.wall / alone.wall:.2f} by wall time, {whole.cpu / alone.cpu:.2f} by CPU time"
    print(f"  Ratio: {ratios} (target: at most {MOST_COST})")
    return [whole.cpu <= MOST_COST * alone.cpu]
