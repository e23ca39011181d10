"""A backup is of one moment, whatever is committed while it is being written."""

import subprocess
import sys
from zipfile import ZipFile

from tests.releases.kept import WITH_BACKUPS, unpack
from tests.server import ENVIRONMENT

# Between the first table and the second, another connection commits a change to a later one.
MEDDLING = """
import sys
from concurrent.futures import ThreadPoolExecutor
from satyapan.backup.archive import Writer
from satyapan.cli import main

def meddle():
    from django.db import connection
    assert connection.cursor().execute("UPDATE projects_project SET title = 'Changed meanwhile'").rowcount
    connection.close()

def add_table(*arguments, plain=Writer.add_table):
    Writer.add_table = plain
    rows = plain(*arguments)
    ThreadPoolExecutor().submit(meddle).result()
    return rows

Writer.add_table = add_table
sys.exit(main())
"""


def require_one_moment(out, folder, **environment):
    command = [sys.executable, "-c", MEDDLING, "backup", out, "--data-dir", folder]
    subprocess.run(command, env=ENVIRONMENT | environment, check=True)
    with ZipFile(out) as members:
        projects = members.read("tables/projects_project.jsonl")
    assert projects and b"Changed meanwhile" not in projects


def test_a_change_made_during_a_backup_is_not_in_it(tmp_path):
    require_one_moment(tmp_path / "a.zip", unpack(WITH_BACKUPS, tmp_path))
