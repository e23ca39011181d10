"""A real `satyapan serve`, with its worker."""

import json
import os
import re
import signal
import subprocess
import sys
import time
import urllib.parse
import urllib.request
from pathlib import Path

STACK_OF = {}  # by data folder, the environment that names its database and broker
COMMAND = str(Path(sys.executable).with_name("satyapan"))
# The server must find its own way, as a user's does.
ENVIRONMENT = {
    name: value
    for name, value in os.environ.items()
    if name not in ("DJANGO_SETTINGS_MODULE", "SATYAPAN_DATA_DIR", "SECRET_KEY", "PUBLIC_URL")
    and not name.startswith(("DATABASE_", "REDIS_", "EMAIL_", "S3_", "AWS_"))
}


def satyapan(*arguments, **environment):
    command = [COMMAND, *map(str, arguments)]
    for folder in STACK_OF.keys() & set(arguments):
        environment = STACK_OF[folder] | environment
    return subprocess.run(command, capture_output=True, text=True, env=ENVIRONMENT | environment, timeout=120)


def eventually(condition):
    for _ in range(1200):
        if found := condition():
            return found
        time.sleep(0.1)
    raise AssertionError("It never happened.")


def children_of(pid):
    listed = subprocess.run(["pgrep", "-P", str(pid)], capture_output=True, text=True)
    return [int(child) for child in listed.stdout.split()]


def submit(url, **typed):
    """Send a real server's form from a new browser, and give the page on which it ends."""
    opener = urllib.request.build_opener(
        urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor()
    )
    with opener.open(url, timeout=60) as page:
        token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', page.read().decode())[1]
    body = urllib.parse.urlencode({"csrfmiddlewaretoken": token, **typed}).encode()
    with opener.open(url, body, timeout=60) as page:
        return page.read().decode()


class Server:
    """It is embedded, unless the folder came from `tests.instances` in a run on the stack."""

    def __init__(self, folder, *flags, **environment):
        environment = STACK_OF.get(folder, {}) | environment
        self.folder, self.environment = folder, environment
        command = [COMMAND, "serve", "--port", "0", "--data-dir", str(folder), *flags]
        self.process = subprocess.Popen(
            command, stdout=subprocess.PIPE, text=True, env=ENVIRONMENT | environment
        )
        line = self.process.stdout.readline()
        assert line.startswith("Ready: http://127.0.0.1:"), line
        self.url = line.split()[1]

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.stop()

    def stop(self, how=signal.SIGTERM):
        self.process.send_signal(how)
        self.process.communicate(timeout=60)
        return self.process.returncode

    def first_admin_link(self):
        """What an empty instance prints after `Ready:`."""
        assert "first admin" in self.process.stdout.readline()
        return self.process.stdout.readline().strip()

    def workers(self):
        return children_of(self.process.pid)

    @property
    def accounts(self):
        return {
            account["email"]: account
            for account in json.loads((self.folder / "demo-accounts.json").read_text())
        }

    def get(self, path, email=None, token=None):
        token = self.accounts[email]["token"] if email else token
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with opener.open(urllib.request.Request(self.url + path, headers=headers), timeout=60) as response:
            return response.read()

    def listed(self, route, email="admin@registry.example"):
        return json.loads(self.get(f"/api/v1/{route}/", email))["results"]
