"""Renews the docs' pictures from the browser tests' screenshots of the same names.

`python -m tests.browser.pictures FOLDER` takes them from an earlier run.
"""

import os
import re
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image

TALLEST = 1000
JOURNEYS = [
    f"tests/browser/test_{name}.py"
    for name in ("wind_farm", "textile_mill", "wrong_invoice", "registrar", "amendment", "dropped_year")
]


def renew(folder):
    docs = "".join(path.read_text() for path in Path("docs").glob("*.md"))
    for name in sorted(set(re.findall(r"\(images/(.+?)\)", docs))):
        shot = Image.open(Path(folder, name)).convert("RGB")
        shot = shot.crop((0, 0, shot.width, min(shot.height, TALLEST)))
        shot.quantize(256).save(Path("docs/images", name), optimize=True)


if __name__ == "__main__":
    with TemporaryDirectory() as fresh:
        if not sys.argv[1:]:
            command = [sys.executable, "-m", "pytest", "--numprocesses", "2", *JOURNEYS]
            subprocess.run(command, env=os.environ | {"SATYAPAN_SCREENSHOTS": fresh}, check=True)
        renew(sys.argv[1] if sys.argv[1:] else fresh)
