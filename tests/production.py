"""The production processes, each real: gunicorn, workers and the scheduler."""

import json
import signal
import subprocess

from tests.server import COMMAND, ENVIRONMENT, Server, children_of, satyapan
from tests.services import free_ports


class Production(Server):
    """It reads like a `Server`. `environment` names the stack, as `tests.services.share_of` does."""

    def __init__(self, folder, environment, *, worker=(), web=()):
        folder.mkdir(parents=True, exist_ok=True)
        [port] = free_ports(1)
        self.folder, self.url, self.processes = folder, f"http://127.0.0.1:{port}", {}
        self.environment = {"SATYAPAN_DATA_DIR": str(folder), "PUBLIC_URL": self.url} | environment
        self.commands = {
            "web": ["web", "--bind", f"127.0.0.1:{port}", *web],
            "worker": ["worker", *worker],
            "scheduler": ["scheduler"],
        }
        self.prepared = satyapan("prepare", **self.environment)
        assert self.prepared.returncode == 0, self.prepared.stderr
        try:
            self.start(*self.commands)
        except BaseException:
            self.stop()
            raise

    def start(self, *parts, **environment):
        for part in parts:
            with (self.folder / f"{part}.log").open("a") as log:
                self.processes[part] = subprocess.Popen(
                    [COMMAND, *self.commands[part]],
                    env=ENVIRONMENT | self.environment | environment,
                    stdout=subprocess.PIPE,
                    stderr=log,
                    text=True,
                )
        for part in parts:
            line = self.processes[part].stdout.readline()
            assert line.startswith("Ready: "), (self.folder / f"{part}.log").read_text()

    def stop(self, *parts, how=signal.SIGTERM):
        stopping = [self.processes.pop(part) for part in parts or list(self.processes)]
        for process in stopping:
            process.send_signal(how)
        return [process.communicate(timeout=60) and process.returncode for process in stopping]

    def workers(self):
        return children_of(self.processes["worker"].pid)

    def logged(self, part):
        """Every line must be JSON."""

        return [json.loads(line) for line in (self.folder / f"{part}.log").read_text().splitlines()]
