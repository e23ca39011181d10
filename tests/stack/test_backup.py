"""An embedded instance moves to PostgreSQL and S3, is backed up there, and comes back."""

import json
import subprocess
from contextlib import ExitStack
from zipfile import ZipFile

import psycopg
import pytest

from tests.production import Production
from tests.releases.kept import FIRST, WITH_BACKUPS, require_whole, sql, unpack
from tests.satyapan.backup.test_commands import refusal, tables_in
from tests.satyapan.backup.test_snapshot import require_one_moment
from tests.server import COMMAND, ENVIRONMENT, Server, eventually, satyapan
from tests.services import ObjectStore, Postgres, Redis, describe, share_of, shared_stack

ARCHIVE = WITH_BACKUPS / "backup.zip"


@pytest.fixture(scope="module")
def stack():
    with ExitStack() as running:
        yield shared_stack() or describe(
            *(running.enter_context(each()) for each in (Postgres, Redis, ObjectStore))
        )


def secret_in(archive):
    with ZipFile(archive) as members:
        return members.read("secret-key").decode()


def query(environment, statement):
    with psycopg.connect(environment["DATABASE_URL"]) as database:
        found = database.execute(statement)
        return found.fetchall() if found.description else None


def succeeds(*arguments, **environment):
    done = satyapan(*arguments, **environment)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def require_that_a_web_with_no_request_stops_a_restore(archive, production):
    command = [COMMAND, "web", "--bind", "127.0.0.1:0", "--processes", "1"]
    with subprocess.Popen(command, env=ENVIRONMENT | production, stdout=subprocess.PIPE) as web:
        try:
            assert web.stdout.readline().startswith(b"Ready")
            assert "Another process" in refusal("restore", archive, "--replace", **production)
        finally:
            web.terminate()


def test_an_embedded_instance_moves_to_production_and_back(stack, tmp_path):
    host, out = tmp_path / "host", tmp_path / "production.zip"
    production = share_of(stack, with_store=True) | {"SATYAPAN_DATA_DIR": str(host)}
    assert "unzip -p" in refusal("restore", ARCHIVE, **production)
    del production["SECRET_KEY"]
    assert "Set SECRET_KEY on every host" in succeeds("restore", ARCHIVE, **production)
    secret = production["SECRET_KEY"] = (host / "secret-key").read_text()
    (host / "secret-key").unlink()

    with pytest.raises(psycopg.IntegrityError, match="frozen"):
        query(production, "DELETE FROM audit_entry")
    for table in ("audit_entry", "projects_registration_evidence", "mfa_authenticator"):
        following = f"nextval(pg_get_serial_sequence('{table}', 'id'))"
        assert query(production, f"SELECT {following} > max(id) FROM {table}") == [(True,)]
    require_that_a_web_with_no_request_stops_a_restore(ARCHIVE, production)
    with Production(host, production) as server:
        succeeds("backup", out, **production)
        require_whole(server, WITH_BACKUPS)
        assert "Another process" in refusal("restore", out, "--replace", **production)
        assert "Another process" in refusal("change-secret", NEW_SECRET_KEY=secret[::-1], **production)
    assert not (host / "files").exists() and not (host / "satyapan.sqlite3").exists()
    with ZipFile(out) as members:
        assert not any(secret.encode() in members.read(name) for name in members.namelist())
    require_one_moment(tmp_path / "meddled.zip", host, **production)

    succeeds("rotate-root", **production)
    succeeds("change-secret", NEW_SECRET_KEY=secret[::-1], **production)
    assert "is not the secret" in refusal(
        "restore", out, "--replace", **production | {"SECRET_KEY": secret[::-1]}
    )
    succeeds("doctor", **production | {"SECRET_KEY": secret[::-1]})

    succeeds("restore", out, "--data-dir", tmp_path / "back", SECRET_KEY=secret)
    with Server(tmp_path / "back", SECRET_KEY=secret) as server:
        require_whole(server, WITH_BACKUPS)


def test_a_restore_that_fails_or_is_killed_leaves_the_database_as_it_was(stack, tmp_path):
    first, unfit, before, after = (tmp_path / f"{name}.zip" for name in ("first", "unfit", "before", "after"))
    embedded = unpack(FIRST, tmp_path)
    succeeds("backup", first, "--data-dir", embedded)
    sql(embedded, f"UPDATE accounts_organisation SET name = '{'x' * 201}'")  # SQLite has no limit
    succeeds("backup", unfit, "--data-dir", embedded)
    production = share_of(stack, with_store=True) | {
        "SATYAPAN_DATA_DIR": str(tmp_path / "host"),
        "SECRET_KEY": secret_in(first),
    }

    query(production, "CREATE TABLE payroll (id integer)")
    assert "not Satyapan's" in refusal("restore", first, "--replace", **production)
    query(production, "DROP TABLE payroll")
    assert "did not take a file" in refusal("restore", first, **production | {"AWS_ACCESS_KEY_ID": "reader"})
    assert json.loads(succeeds("restore", first, "--json", **production))["migrations"] > 20
    succeeds("backup", before, **production)

    assert "--replace" in refusal("restore", first, **production)
    assert "a row of accounts_organisation" in refusal("restore", unfit, "--replace", **production)
    with subprocess.Popen(
        [COMMAND, "restore", unfit, "--replace"], env=ENVIRONMENT | production
    ) as restoring:
        # Asked from another database, or the restore would take this test for a server.
        elsewhere, name = production["DATABASE_URL"].rsplit("/", 1)
        writing = f"SELECT 1 FROM pg_stat_activity WHERE datname = '{name}' AND backend_xid IS NOT NULL"
        eventually(lambda: query({"DATABASE_URL": f"{elsewhere}/postgres"}, writing))
        restoring.kill()
    succeeds("backup", after, **production)
    assert tables_in(after) == tables_in(before)

    done = succeeds(
        "restore", ARCHIVE, "--replace", "--json", **production | {"SECRET_KEY": secret_in(ARCHIVE)}
    )
    aside = f"{production['DATABASE_URL']}?options=-csearch_path%3D{json.loads(done)['replaced_schema']}"
    succeeds("backup", after, **production | {"DATABASE_URL": aside})
    assert tables_in(after) == tables_in(before)

    query(production, "UPDATE accounts_token SET revoked_at = now()")
    succeeds("restore", ARCHIVE, "--replace", **production | {"SECRET_KEY": secret_in(ARCHIVE)})
    assert query(production, "SELECT DISTINCT revoked_at IS NULL FROM accounts_token") == [(False,)]
    succeeds("doctor", **production | {"SECRET_KEY": secret_in(ARCHIVE)})
    assert query(production, "SELECT count(*) FROM registry_issuance") == [(1,)]
