"""Backing up, restoring and changing the secret of an embedded instance, with real processes."""

import json
import os
import pty
import resource
import select
import shutil
import signal
import sqlite3
import subprocess
import weakref
from contextlib import closing
from pathlib import Path
from zipfile import ZipFile

import pytest

from satyapan import startup
from satyapan.backup.folder import Folder
from satyapan.changing_secret import UNFINISHED
from satyapan.instance import CannotStart
from satyapan.maintenance import refusing
from tests.releases.kept import WITH_BACKUPS, require_whole, sql, unpack
from tests.server import COMMAND, ENVIRONMENT, Server, eventually, satyapan

pytestmark = pytest.mark.long

ARCHIVE = WITH_BACKUPS / "backup.zip"


@pytest.fixture(scope="module")
def migrated(tmp_path_factory):
    folder = unpack(WITH_BACKUPS, tmp_path_factory.mktemp("kept"))
    assert satyapan("prepare", "--data-dir", folder).returncode == 0
    return folder


@pytest.fixture
def folder(migrated, tmp_path):
    return shutil.copytree(migrated, tmp_path / "data")


def refusal(*arguments, **environment):
    refused = satyapan(*arguments, "--json", **environment)
    assert refused.returncode == 2 and "Traceback" not in refused.stderr, refused.stderr
    return json.loads(refused.stdout)["errors"][0]["message"]


def contents(folder):
    return {
        path: path.read_bytes() for path in folder.rglob("*") if path.is_file() and path.suffix != ".lock"
    }


def tables_in(archive):
    with ZipFile(archive) as members:
        return {name: members.read(name) for name in members.namelist() if name.startswith("tables/")}


def test_a_running_server_is_backed_up_and_rotated_but_never_replaced(folder, tmp_path):
    out = tmp_path / "backup.zip"
    with Server(folder) as server:
        assert satyapan("backup", out, "--data-dir", folder).returncode == 0
        assert out.stat().st_mode & 0o777 == 0o600
        assert "Another server" in refusal("restore", out, "--data-dir", folder, "--replace")
        assert "Another server" in refusal("change-secret", "--data-dir", folder)
        assert "SECRET_KEY" in refusal("rotate-root", "--data-dir", folder, SECRET_KEY="another")
        assert json.loads(satyapan("rotate-root", "--data-dir", folder, "--json").stdout)["generation"] == 2
        assert server.get("/trust.pem").count(b"BEGIN CERTIFICATE") == 2
    old = (folder / "secret-key").read_text()
    assert satyapan("change-secret", "--data-dir", folder).returncode == 0
    assert satyapan("doctor", "--data-dir", folder, SECRET_KEY=old).returncode == 1
    with Server(folder) as server:
        require_whole(server, WITH_BACKUPS)


def test_a_command_leaves_its_work_in_the_databases_own_file(folder):
    assert satyapan("rotate-root", "--data-dir", folder).returncode == 0
    assert [path.name for path in folder.glob("satyapan.sqlite3*")] == ["satyapan.sqlite3"]


def test_a_backup_waits_for_no_writer_and_has_none_of_its_work(folder, tmp_path):
    with closing(sqlite3.connect(folder / "satyapan.sqlite3")) as writer:
        writer.execute("UPDATE accounts_organisation SET name = 'Uncommitted'")
        assert satyapan("backup", tmp_path / "a.zip", "--data-dir", folder).returncode == 0
        assert "Another process" in refusal("restore", ARCHIVE, "--data-dir", folder, "--replace")
    assert b"Uncommitted" not in tables_in(tmp_path / "a.zip")["tables/accounts_organisation.jsonl"]


def test_replacing_needs_asking_survives_a_kill_and_brings_back_every_row(folder, tmp_path):
    saved, again = tmp_path / "saved.zip", tmp_path / "again.zip"
    satyapan("backup", saved, "--data-dir", folder)
    sql(folder, "UPDATE accounts_organisation SET name = 'Renamed since'")
    before = contents(folder)
    assert "--replace" in refusal("restore", saved, "--data-dir", folder)
    command = [COMMAND, "restore", saved, "--data-dir", folder, "--replace"]
    for how, status in ((signal.SIGTERM, 2), (signal.SIGKILL, -9)):
        with subprocess.Popen(command, env=ENVIRONMENT) as restoring:
            eventually((folder / "restoring/satyapan.sqlite3-wal").exists)
            restoring.send_signal(how)
        assert restoring.returncode == status and before.items() <= contents(folder).items()
    aside = Path(json.loads(satyapan(*command[1:], "--json").stdout)["set_aside"])
    assert sql(aside, "SELECT DISTINCT name FROM accounts_organisation") == [("Renamed since",)]
    assert (aside / "secret-key").read_text() == (folder / "secret-key").read_text()
    satyapan("backup", again, "--data-dir", folder)
    assert tables_in(again) == tables_in(saved)
    with pytest.raises(sqlite3.IntegrityError, match="frozen"):
        sql(folder, "DELETE FROM reference_schemesettings")


def test_replacing_keeps_withdrawn_what_was_withdrawn_since(folder):
    preparer = "(SELECT id FROM accounts_user WHERE email = 'preparer@mill.example')"
    signatory = preparer.replace("preparer", "signatory")
    for statement in (
        "UPDATE accounts_token SET revoked_at = '2026-01-01'",
        f"UPDATE accounts_user SET password = 'changed' WHERE id = {signatory}",
        "UPDATE accounts_organisation SET suspended_at = '2026-01-01' WHERE kind = 'acva'",
        "UPDATE accounts_membership SET ended_at = '2026-01-01' WHERE roles = '[\"lead_verifier\"]'",
        f"UPDATE accounts_membership SET only_projects = '[]' WHERE user_id = {preparer}",
    ):
        sql(folder, statement)
    access = (
        "SELECT id, revoked_at IS NULL FROM accounts_token",
        "SELECT id, password FROM accounts_user",
        "SELECT id, suspended_at IS NULL FROM accounts_organisation",
        "SELECT id, ended_at IS NULL, only_projects FROM accounts_membership",
    )
    before = [set(sql(folder, each)) for each in access]
    assert sql(folder, "SELECT 1 FROM accounts_membership WHERE ended_at IS NOT NULL")
    registry = "(SELECT id FROM accounts_organisation WHERE kind = 'registry')"
    sql(folder, f"UPDATE accounts_membership SET ended_at = '2026-01-01' WHERE organisation_id = {registry}")

    done = satyapan("restore", ARCHIVE, "--data-dir", folder, "--replace", "--json")
    assert [set(sql(folder, each)) for each in access] == before
    assert len(json.loads(done.stdout)["carried_over"]["last_admins"]) == 1
    assert satyapan("doctor", "--data-dir", folder).returncode == 0


def test_replacing_loses_an_issuance_only_when_told_to(folder):
    columns = (
        "report_id, period_id, number, scheme_id, issued_by_id, issued_on, issued, cancelled, created_at"
    )
    later = (
        columns.replace("report_id", f"'{'b' * 32}'")
        .replace("number", "number + 1")
        .replace("issued,", "1234,")
    )
    sql(
        folder,
        f"INSERT INTO registry_issuance (id, {columns}) SELECT '{'a' * 32}', {later} FROM registry_issuance",
    )
    before, command = contents(folder), ("restore", ARCHIVE, "--data-dir", folder, "--replace")
    message = refusal(*command)
    assert "1,234 credits issued" in message and "--lose-issuances" in message
    assert contents(folder) == before
    assert satyapan(*command, "--lose-issuances").returncode == 0
    assert sql(folder, "SELECT count(*) FROM registry_issuance") == [(1,)]


def test_a_database_that_cannot_be_read_is_replaced_and_the_operator_is_told(folder):
    (folder / "satyapan.sqlite3").write_bytes(b"damaged" * 1000)
    done = satyapan("restore", ARCHIVE, "--data-dir", folder, "--replace")
    assert done.returncode == 0 and "Nothing here shows what happened" in done.stdout


def test_a_signal_that_lands_in_a_finaliser_still_interrupts():
    with pytest.raises(CannotStart, match="interrupted"), refusing("It did not finish"):
        weakref.finalize(set(), signal.raise_signal, signal.SIGTERM)
        eventually(lambda: False)


def test_a_folder_that_was_left_half_swapped_is_not_served(folder, monkeypatch):
    def power_cut(path):
        raise KeyboardInterrupt

    target = Folder(folder, {"secret-key": "another"}, has_database=True)
    monkeypatch.setattr(Path, "rmdir", power_cut)
    with pytest.raises(KeyboardInterrupt), target.staged():
        pass
    with pytest.raises(CannotStart, match="satyapan restore"):
        startup.load(folder)
    assert satyapan("restore", ARCHIVE, "--data-dir", folder).returncode == 0
    assert satyapan("doctor", "--data-dir", folder).returncode == 0


def test_a_secret_from_the_environment_is_not_archived_and_is_asked_for(folder, tmp_path):
    secret, out, target = (folder / "secret-key").read_text(), tmp_path / "a.zip", tmp_path / "restored"
    (folder / "secret-key").unlink()
    assert "SECRET_KEY" in refusal("backup", out, "--data-dir", folder)
    assert "does not open" in refusal("backup", out, "--data-dir", folder, SECRET_KEY="another")
    assert satyapan("backup", out, "--data-dir", folder, SECRET_KEY=secret).returncode == 0
    with ZipFile(out) as members:
        assert not any(secret.encode() in members.read(name) for name in members.namelist())
    assert "Set SECRET_KEY" in refusal("restore", out, "--data-dir", target)
    assert "is not the secret" in refusal("restore", out, "--data-dir", target, SECRET_KEY="another")
    assert not target.exists() and not (folder / "secret-key").exists()

    keyboard, terminal = pty.openpty()
    command = [COMMAND, "restore", out, "--data-dir", target]
    with subprocess.Popen(
        command, env=ENVIRONMENT, stdin=terminal, stderr=terminal, start_new_session=True
    ) as asking:
        try:
            # On a busy machine progress is shown first, and the prompt discards what was typed before it.
            shown = b""
            while not shown.endswith(b"backed up: "):
                assert select.select([keyboard], [], [], 120)[0], shown
                shown += os.read(keyboard, 4096)
            os.write(keyboard, f"{secret}\n".encode())
            asking.wait(120)
        finally:
            asking.kill()
    assert b"SECRET_KEY" in shown and asking.returncode == 0
    assert (target / "secret-key").read_text() == secret


def test_a_server_with_the_wrong_secret_says_so(folder, capfd):
    with Server(folder, SECRET_KEY="another"):
        assert "Set SECRET_KEY" in capfd.readouterr().err


def test_a_lost_file_is_named_and_never_costs_an_earlier_backup(folder, tmp_path):
    missing, damaged, *_ = sorted(folder.glob("files/??/*"))
    missing.unlink()
    damaged.write_bytes(damaged.read_bytes()[:-1] + b"?")
    earlier = shutil.copy(ARCHIVE, tmp_path / "earlier.zip")
    assert "was not replaced" in refusal("backup", earlier, "--data-dir", folder)
    assert earlier.read_bytes() == ARCHIVE.read_bytes()
    saved = satyapan("backup", tmp_path / "a.zip", "--data-dir", folder, "--json")
    assert saved.returncode == 1
    assert json.loads(saved.stdout)["lost_files"] == {missing.name: "missing", damaged.name: "damaged"}
    doctor = satyapan("doctor", "--data-dir", folder)
    assert doctor.returncode == 1 and f"{missing.name}: This file is missing" in doctor.stdout


def test_a_backup_is_whole_or_absent_and_overwrites_nothing_else(folder, tmp_path):
    def fill_the_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    (place := tmp_path / "backups").mkdir()
    command = [COMMAND, "backup", place / "a.zip", "--data-dir", folder]
    failed = subprocess.run(
        command, env=ENVIRONMENT, preexec_fn=fill_the_disk, capture_output=True, text=True
    )
    assert failed.returncode == 2 and "No backup was written" in failed.stderr and not list(place.iterdir())
    assert "is not a backup" in refusal("backup", folder / "satyapan.sqlite3", "--data-dir", folder)
    assert "No instance" in refusal("backup", place / "a.zip", "--data-dir", tmp_path / "mistyped")
    assert not (tmp_path / "mistyped").exists()


def test_an_interrupted_change_of_secret_is_finished_by_the_next(folder):
    old, new = (folder / "secret-key").read_text(), "0123456789abcdef" * 4
    assert "NEW_SECRET_KEY" in refusal("change-secret", "--data-dir", folder, SECRET_KEY=old)
    assert "nothing was changed" in refusal(
        "change-secret", "--data-dir", folder, SECRET_KEY="x", NEW_SECRET_KEY=new
    )
    # As if the power went between the database's commit and the file's.
    assert satyapan("change-secret", "--data-dir", folder, SECRET_KEY=old, NEW_SECRET_KEY=new).returncode == 0
    (folder / "secret-key.next").write_text(new)
    (folder / "unfinished").write_text(UNFINISHED)
    assert "satyapan change-secret" in satyapan("serve", "--port", 0, "--data-dir", folder).stderr
    assert satyapan("change-secret", "--data-dir", folder).returncode == 0
    assert (folder / "secret-key").read_text() == new
    assert satyapan("doctor", "--data-dir", folder).returncode == 0
