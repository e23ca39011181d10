"""Real files that belong to other people, and so are kept outside the project."""

import os
from pathlib import Path

import pytest

FOLDER = Path(os.environ.get("SATYAPAN_SAMPLES") or Path(__file__).parents[2] / "shared" / "samples")


def sample(name):
    path = FOLDER / name
    if not path.is_file():
        pytest.skip(f"{name} is a third party's file: set SATYAPAN_SAMPLES to the folder that holds it")
    return path
