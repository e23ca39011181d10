"""Whether this machine can read scans and photos."""

import subprocess

from satyapan.doctor.remarks import Check, Notice

MISSING = Notice(
    "It is missing, or lacks its English data, so this machine cannot read scans and photos of bills. "
    "Install the package tesseract-ocr wherever a worker runs."
)


def check_tesseract() -> Check:
    try:
        listed = subprocess.run(["tesseract", "--list-langs"], capture_output=True, timeout=30).stdout
    except (OSError, subprocess.TimeoutExpired):
        listed = b""
    if b"eng" not in listed.split():
        yield "Tesseract", MISSING
    return 1
