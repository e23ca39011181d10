"""Safe by default: the secret, TLS, the content policy and the log."""

import json
import logging
import subprocess
import sys
from pathlib import Path

import pytest
from django.db import OperationalError
from django.test import Client

from satyapan import logs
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

    monkeypatch.setattr("registry.checking.check_link", fail)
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
