"""What each release wrote, and how to tell that an instance still has all of it."""

import json
import re
import sqlite3
import tarfile
from contextlib import closing, suppress
from pathlib import Path
from urllib.error import HTTPError

import requests

from tests.phone import Phone
from tests.server import eventually, satyapan

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/data.tar.xz"))
FIRST, WITH_BACKUPS = (Path(__file__).with_name(name) for name in ("38a5d7c", "0.1.0"))


def unpack(release, place):
    with tarfile.open(release / "data.tar.xz") as packed:
        packed.extractall(place, filter="data")
    return place / "data"


def expected(release):
    return json.loads((release / "expected.json").read_text())


def sql(folder, statement):
    with closing(sqlite3.connect(folder / "satyapan.sqlite3")) as database, database:
        return database.execute(statement).fetchall()


def signs_in(server, email, code=None):
    with requests.Session() as browser:
        browser.trust_env = False

        def send(page, **typed):
            token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', page.text)[1]
            return browser.post(page.url, {"csrfmiddlewaretoken": token, **typed})

        page = browser.get(f"{server.url}/accounts/login/")
        page = send(page, login=email, password=server.accounts[email]["password"])
        if code:
            assert browser.get(f"{server.url}/api/v1/projects/").status_code == 401
            send(page, code=code)
        return browser.get(f"{server.url}/api/v1/projects/").ok


def require_whole(server, release):
    """The tokens, passwords, authenticator, report and root are as written, and no job is left waiting."""
    [report] = server.listed("reports")
    pdf = server.get(f"/api/v1/reports/{report['id']}/pdf/", "signatory@mill.example")
    assert pdf == (release / "report.pdf").read_bytes()
    assert server.get("/trust.pem").startswith((release / "trust.pem").read_bytes())
    assert signs_in(server, "preparer@mill.example")
    assert b"This is a demo." in server.get("/accounts/login/")
    if second_step := expected(release).get("authenticator"):
        assert signs_in(server, second_step["email"], Phone(second_step["key"]).code())
        assert signs_in(server, second_step["email"], second_step["recovery_code"])
    periods = server.listed("periods")
    eventually(lambda: all(result_of(server, period) for period in periods))
    doctor = satyapan("doctor", "--data-dir", server.folder, "--json", **server.environment)
    found = json.loads(doctor.stdout)
    assert (doctor.returncode, found["problems"], found["checked"]["results"]) == (0, [], len(periods))


def result_of(server, period):
    with suppress(HTTPError):  # until the worker has finished
        return server.get(f"/api/v1/periods/{period['id']}/result/", "admin@registry.example")
