"""How much is read from made-up electricity bills, fuel invoices and calibration certificates."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from benchmarks.bills import sets
from benchmarks.bills.scoring import Score
from importers.paperwork import propose, recognise

LEAST_READ = 0.9


def measure(folder: Path) -> list[bool]:
    print(f"Fields of made-up documents (target: none wrong, and at least {LEAST_READ:.0%} read)")
    return [_measure_set(source, folder / source.stem) for source in sorted(sets.LAYOUTS.glob("*.toml"))]


def _measure_set(source: Path, folder: Path) -> bool:
    expected = sets.write(source, folder)
    clean, scanned, both = Score(), Score(), Score()
    with ThreadPoolExecutor(2) as pool:
        texts = pool.map(lambda file: recognise((folder / file).read_bytes()), expected)
        for (file, stated), text in zip(expected.items(), texts, strict=True):
            # Each file is one document. If it is parted, what its first part lacks counts as blank.
            fields = propose(text, sets.kind_of(source))[0].fields
            for score in (scanned if "-scan." in file else clean, both):
                score.add(file, stated, fields)
    print(f"  {source.stem}, {len(expected) // 2} layouts: {both}")
    print(f"    With text: {clean}\n    Scanned: {scanned}")
    for mistake in both.wrong:
        print(f"    Wrong in {mistake}")
    return not both.wrong and both.share >= LEAST_READ
