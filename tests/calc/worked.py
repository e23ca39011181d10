"""The worked cases, and what each must give."""

import json
from pathlib import Path

from calc import load_case

CASES = Path(__file__).parent / "cases"
EXPECTED = {
    name: expected
    for path in sorted(CASES.glob("expected*.json"))
    for name, expected in json.loads(path.read_text()).items()
}
REFUSED = [name for name, expected in EXPECTED.items() if "refused_at" in expected]
ACCEPTED = [name for name in EXPECTED if name not in REFUSED]


def load(name):
    return load_case((CASES / f"{name}.json").read_bytes())
