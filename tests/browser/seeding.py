"""What other organisations did before a test's user sits down, done through the services for speed.

It runs as a process of its own, on the data of a server that is running.
"""

import subprocess
import sys
from pathlib import Path

from tests.server import ENVIRONMENT


def seed(server, seed_name):
    """Runs that function of `seeds`, and gives what it prints."""
    command = [sys.executable, "-m", __name__, server.folder, seed_name]
    environment = ENVIRONMENT | server.environment | {"PUBLIC_URL": server.url}
    done = subprocess.run(command, capture_output=True, text=True, env=environment, timeout=600)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


if __name__ == "__main__":
    from satyapan import memory, startup

    memory.collect_seldom()
    startup.load(Path(sys.argv[1]))
    from tests.browser import seeds

    getattr(seeds, sys.argv[2])()
