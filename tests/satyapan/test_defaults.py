"""Safe by default: the secret, TLS, the content policy and the log."""

import json
import logging
import runpy
import subprocess
import sys
from pathlib import Path

import pytest
from django.db import OperationalError
from django.test import Client

from satyapan import logs
from satyapan.instance import CannotStart
from tests.server import ENVIRONMENT, satyapan
from tests.services import free_ports

MANAGE = Path(__file__).parents[2] / "manage.py"


@pytest.fixture
def production(tmp_path):
    """Nothing listens at this port."""
    [port] = free_ports(1)
    return {
        "DATABASE_URL": f"postgres://satyapan:a-database-password@127.0.0.1:{port}/satyapan",
        "PUBLIC_URL": "https://registry.example",
        "SATYAPAN_DATA_DIR": str(tmp_path),
    }


@pytest.mark.long
def test_production_has_no_default_secret_and_says_what_is_wrong(production, tmp_path):
    for environment, way_out in (
        ({}, "Set SECRET_KEY"),
        ({"SECRET_KEY": "k" * 50}, "Check DATABASE_URL"),
        ({"SECRET_KEY": "k" * 50, "REDIS_URL": "localhost"}, "REDIS_URL must look like"),
    ):
        refused = satyapan("web", **production, **environment)
        assert refused.returncode == 2 and way_out in refused.stderr
        assert "Traceback" not in refused.stderr and "a-database-password" not in refused.stderr
    assert not (tmp_path / "secret-key").exists()


def settings_under(monkeypatch, module, **environment):
    for name, value in environment.items():
        monkeypatch.setenv(name, value)
    return runpy.run_path(MANAGE.parent / f"satyapan/settings/{module}.py")


@pytest.mark.parametrize(
    ("module", "name", "value"),
    [
        ("security", "PUBLIC_URL", "registry.example"),
        ("security", "PUBLIC_URL", "https://registry.example:port"),
        ("api", "API_CALLS_A_MINUTE", "6,500"),
        ("api", "API_ANONYMOUS_CALLS_A_MINUTE", "-1"),
        ("logs", "LOG_LEVEL", "loud"),
        ("accounts", "EMAIL_URL", "imap://user:a-secret@mail.example"),
        ("stack", "JOB_LEASE_SECONDS", "45s"),
        ("stack", "REDIS_URL", "redis://:a/secret@host:6379/0"),
        ("stack", "REDIS_URL", "rediss://:a-secret@host/0?ssl_cert_reqs=REQUIRED"),
        ("__init__", "TIMESTAMP_URL", "http://"),
    ],
)
def test_a_malformed_setting_is_named_and_not_quoted(monkeypatch, module, name, value):
    with pytest.raises(CannotStart, match=f"{name}.* must") as refusal:
        settings_under(monkeypatch, module, **{name: value})
    assert "secret" not in str(refusal.value)


def test_a_scheme_in_capitals_still_turns_tls_on(monkeypatch):
    found = settings_under(monkeypatch, "security", PUBLIC_URL=" HTTPS://registry.example/ ")
    assert (found["PUBLIC_URL"], found["SESSION_COOKIE_SECURE"]) == ("https://registry.example", True)


@pytest.mark.parametrize("url", ["rediss://:plain@host/0", "rediss://:my_ssl_secret@ssl_host/0"])
def test_a_brokers_certificate_is_checked_whatever_its_password(monkeypatch, url):
    found = settings_under(monkeypatch, "stack", REDIS_URL=url)
    assert found["CELERY_BROKER_USE_SSL"] == {"ssl_cert_reqs": "required"}


@pytest.mark.long
def test_a_service_that_cannot_keep_files_does_not_start(tmp_path):
    (tmp_path / "files").touch()
    refused = satyapan("worker", "--data-dir", tmp_path)
    assert refused.returncode == 2 and f"cannot keep files in {tmp_path / 'files'}" in refused.stderr


@pytest.mark.long
def test_the_deployment_check_is_clean_behind_a_tls_proxy(production):
    command = [sys.executable, MANAGE, "check", "--deploy", "--fail-level", "WARNING"]
    environment = ENVIRONMENT | production | {"SECRET_KEY": "0123456789abcdef" * 4}
    checked = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert "no issues (0 silenced)" in checked.stdout, checked.stderr


@pytest.mark.parametrize("url", ["/accounts/login/", "/public/", "/no-such-page/", "/api/v1/projects/"])
def test_every_reply_has_the_strict_policy(client, db, url):
    policy = client.get(url)["Content-Security-Policy"]
    assert "default-src 'none'" in policy and "unsafe" not in policy and "*" not in policy


@pytest.fixture
def logged(caplog):
    caplog.set_level(logging.INFO)
    caplog.handler.setFormatter(logs.Json())
    return lambda: [json.loads(line) for line in caplog.text.splitlines()]


def test_a_failure_is_logged_with_its_request_id_and_no_secret(db, settings, logged, monkeypatch):
    def fail(token):
        raise OperationalError(f"Lost, with {settings.SECRET_KEY}")

    monkeypatch.setattr("registry.public.report_check.check_link", fail)
    response = Client(raise_request_exception=False).get("/check/a-secret-link/?code=a-secret-code")
    assert response.status_code == 503 and b"The database is not available" in response.content
    error, request = logged()
    assert error["request_id"] == request["request_id"] == response["X-Request-ID"]
    assert (request["route"], request["status"]) == ("/check/<slug:token>/", 503)
    assert "Lost, with [hidden]" in error["exc_info"]
    assert "a-secret" not in json.dumps([error, request])


@pytest.mark.parametrize(("given", "is_kept"), [("from-the-proxy-1", True), ('"},{"forged', False)])
def test_a_proxys_request_id_is_kept_if_it_is_plain(client, db, given, is_kept):
    assert (client.get("/public/", headers={"X-Request-ID": given})["X-Request-ID"] == given) == is_kept


@pytest.mark.parametrize("url", ["/check/", "/api/v1/evidence/"])
def test_a_request_past_the_limit_is_refused_unread(client, url):
    response = client.post(url, CONTENT_LENGTH=str(2**30 + 1))
    assert response.status_code == 413 and b"1,024 MB" in response.content
