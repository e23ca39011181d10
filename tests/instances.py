"""Data folders for real servers. Each kind is made once in a run, and copied for each test that needs one.

In a run on the stack, a copy has a PostgreSQL database and a broker of its own, unless it is `embedded`.
"""

import fcntl
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

from satyapan.instance import DATABASE_FILE, SECRET_FILE
from tests.server import ENVIRONMENT, STACK_OF, Server, eventually, satyapan
from tests.services import share_of, shared_stack

# The folder that all the processes of one run of pytest share.
RUN_FOLDER = "SATYAPAN_TEST_RUN"


def made_once(name, build):
    """`build` fills a new folder. Whichever process asks first calls it, and the others wait."""
    folder = Path(os.environ[RUN_FOLDER], name)
    with folder.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (done := folder.with_suffix(".json")).exists():
            shutil.rmtree(folder, ignore_errors=True)
            build(folder)
            done.write_text(json.dumps(STACK_OF.get(folder)))
    if environment := json.loads(done.read_text()):
        STACK_OF[folder] = environment
    return folder


def copy_of(original, folder):
    shutil.copytree(original, folder)
    if original in STACK_OF:
        STACK_OF[folder] = share_of(shared_stack(), copying=STACK_OF[original])
    return folder


def _original(kind, build, embedded):
    embedded = embedded or not shared_stack()
    return made_once(f"{kind}-embedded" if embedded else kind, lambda folder: build(folder, embedded))


def _migrate(folder, embedded):
    folder.mkdir()
    if not embedded:
        STACK_OF[folder] = share_of(shared_stack())
    place = {"SATYAPAN_DATA_DIR": str(folder), "DJANGO_SETTINGS_MODULE": "satyapan.settings"}
    command = [sys.executable, Path(__file__).parents[1] / "manage.py", "migrate", "--skip-checks", "-v0"]
    subprocess.run(command, env=ENVIRONMENT | STACK_OF.get(folder, {}) | place, check=True)
    (folder / SECRET_FILE).unlink(missing_ok=True)


def _is_idle(server):
    lines = server.get("/metrics", token="idle").splitlines()
    return all(line.endswith(b" 0.0") for line in lines if line.startswith(b"satyapan_jobs{"))


def move(original, folder, environment):
    """An embedded instance goes to PostgreSQL as an operator would move it. Gives its environment there."""
    environment = environment | {"SECRET_KEY": (original / SECRET_FILE).read_text()}
    source, archive = shutil.copytree(original, folder.with_suffix(".source")), folder.with_suffix(".zip")
    for done in (
        satyapan("backup", archive, "--data-dir", source),
        satyapan("restore", archive, "--data-dir", folder, **environment),
    ):
        assert done.returncode == 0, done.stderr
    return environment


def _make_demo(folder, embedded):
    if not embedded:
        STACK_OF[folder] = move(_original("demo", _make_demo, True), folder, share_of(shared_stack()))
        return
    with Server(empty(folder, embedded=True), "--demo", METRICS_TOKEN="idle") as server:
        eventually(lambda: _is_idle(server))


def empty(folder, *, embedded=False):
    """Its tables are made. Its signing root is not, so each copy gets its own."""
    return copy_of(_original("empty", _migrate, embedded), folder)


def database_of(folder):
    """Its name in Django's settings."""
    if folder in STACK_OF:
        return STACK_OF[folder]["DATABASE_URL"].rpartition("/")[2]
    return folder / DATABASE_FILE


def demo(folder, *, embedded=False):
    """As `serve --demo` left it, with no job waiting."""
    return copy_of(_original("demo", _make_demo, embedded), folder)
