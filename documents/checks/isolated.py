"""Checking a stranger's PDF in a process of its own, since a hostile file can exhaust its parser."""

import json
import resource
import subprocess
import sys
from dataclasses import asdict

from documents.checks.result import CheckResult, Recomputed

TIMEOUT_SECONDS = 60
MEMORY_LIMIT_BYTES = 2 * 1024**3


class CheckUnfinished(Exception):
    pass


def check_in_subprocess(pdf: bytes, trust_pem: bytes) -> CheckResult:
    command = [sys.executable, "-P", "-m", __name__, str(len(trust_pem))]
    try:
        done = subprocess.run(
            command, input=trust_pem + pdf, capture_output=True, timeout=TIMEOUT_SECONDS, check=True
        )
    except subprocess.SubprocessError as error:
        raise CheckUnfinished("The check did not finish. The file may be damaged.") from error
    found = json.loads(done.stdout)
    return CheckResult(**found | {"recomputed": found["recomputed"] and Recomputed(**found["recomputed"])})


def _check(trust_length: int) -> None:
    if sys.platform == "linux":
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_LIMIT_BYTES, MEMORY_LIMIT_BYTES))
    from documents.checks.report import check_report

    trust_pem = sys.stdin.buffer.read(trust_length)
    print(json.dumps(asdict(check_report(sys.stdin.buffer.read(), trust_pem))))


if __name__ == "__main__":
    _check(int(sys.argv[1]))
