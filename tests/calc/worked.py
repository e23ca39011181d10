"""The worked cases, and what each must give."""

import json
from pathlib import Path

from calc import load_case

CASES = Path(__file__).parent / "cases"
EXPECTED = json.loads((CASES / "expected.json").read_text())
REFUSED = [name for name, expected in EXPECTED.items() if "refused_at" in expected]
ACCEPTED = [name for name in EXPECTED if name not in REFUSED]


def load(name):
    return load_case((CASES / f"{name}.json").read_bytes())
