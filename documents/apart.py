"""Checking a stranger's PDF in a process of its own, since a hostile file can exhaust its parser."""

import json
import resource
import subprocess
import sys
from dataclasses import asdict

from documents.verdict import Recomputed, Verdict

PATIENCE = 60  # seconds
MEMORY = 2 * 1024**3


class Unfinished(Exception):
    pass


def check_apart(pdf: bytes, trust_pem: bytes) -> Verdict:
    command = [sys.executable, "-P", "-m", __name__, str(len(trust_pem))]
    try:
        done = subprocess.run(
            command, input=trust_pem + pdf, capture_output=True, timeout=PATIENCE, check=True
        )
    except subprocess.SubprocessError as error:
        raise Unfinished("The check did not finish. The file may be damaged.") from error
    found = json.loads(done.stdout)
    return Verdict(**found | {"recomputed": found["recomputed"] and Recomputed(**found["recomputed"])})


def _check(trust_length: int) -> None:
    if sys.platform == "linux":
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    from documents.checking import check_report

    trust_pem = sys.stdin.buffer.read(trust_length)
    print(json.dumps(asdict(check_report(sys.stdin.buffer.read(), trust_pem))))


if __name__ == "__main__":
    _check(int(sys.argv[1]))
