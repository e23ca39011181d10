"""Installed outside the checkout, and run as the image and the compose file would run it."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

import pytest

from tests import instances
from tests import server as servers
from tests.server import ENVIRONMENT, Server
from tests.services import Postgres, Redis, describe, free_ports, share_of

ROOT = Path(__file__).parents[2]
UV = Path(sys.executable).with_name("uv")
SETTINGS = {
    "SECRET_KEY": "0123456789abcdef" * 4,
    "PUBLIC_URL": "https://registry.example",
    "POSTGRES_PASSWORD": "x",
}


@pytest.fixture(scope="module")
def from_wheel():
    """By the image's own build step, from what its build context holds."""
    with tempfile.TemporaryDirectory() as name:
        folder, ignored = Path(name), (ROOT / ".dockerignore").read_text().split()
        folder.chmod(0o755)

        def left_out(parent, names):
            return shutil.ignore_patterns(*ignored if Path(parent) == ROOT else ["__pycache__"])(
                parent, names
            )

        source = shutil.copytree(ROOT, folder / "source", ignore=left_out)
        [script] = re.findall(r"^RUN (\S+) /opt/satyapan$", (ROOT / "Dockerfile").read_text(), re.M)
        environment = ENVIRONMENT | {"PYTHON": sys.executable}
        subprocess.run([script, folder / "venv"], cwd=source, env=environment, check=True)
        shutil.rmtree(source)
        yield folder / "venv"


@pytest.fixture
def from_git(tmp_path):
    venv = tmp_path / "venv"
    subprocess.run([UV, "venv", "--quiet", "--python", sys.executable, venv], check=True)
    install = [UV, "pip", "install", "--quiet", "--python", venv, "--constraint", ROOT / "requirements.lock"]
    subprocess.run([*install, f"git+{ROOT.as_uri()}"], cwd=tmp_path, check=True)
    return venv


@pytest.mark.parametrize("installed", ["from_wheel", "from_git"])
def test_the_demo_works_outside_the_checkout(installed, request, tmp_path, monkeypatch):
    venv = request.getfixturevalue(installed)
    # Both are the same wheel. One makes the demo, on PostgreSQL if the run has it. The other opens a copy.
    data = tmp_path / "data"
    folder = instances.empty(data) if installed == "from_wheel" else instances.demo(data, embedded=True)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(servers, "COMMAND", str(venv / "bin/satyapan"))
    where = subprocess.check_output([venv / "bin/python", "-c", "import satyapan; print(satyapan.__file__)"])
    assert Path(where.decode().strip()).is_relative_to(venv.resolve())
    with Server(folder, "--demo") as server:
        pages = b"".join(server.get(path) for path in ("/accounts/login/", "/public/", "/api/v1/docs/"))
        assets = set(re.findall(r'"(/static/[^"]+)"', pages.decode()))
        assert len(assets) >= 10 and all(server.get(asset) for asset in assets)
        [report] = server.listed("reports")
        (tmp_path / "report.pdf").write_bytes(
            server.get(f"/api/v1/reports/{report['id']}/pdf/", "admin@solar.example")
        )
        (tmp_path / "trust.pem").write_bytes(server.get("/trust.pem"))
    assert servers.satyapan("verify", "report.pdf", "--trust", "trust.pem").returncode == 0
    assert "Noto-Sans" in subprocess.check_output(["pdffonts", "report.pdf"], text=True)


def compose(**settings):
    installed = Path(sys.prefix, "compose/bin/docker-compose")
    command = [installed if installed.exists() else "docker-compose", "--env-file", os.devnull]
    command += ["--file", ROOT / "compose.yaml", "config", "--format", "json"]
    return subprocess.run(command, env=ENVIRONMENT | settings, capture_output=True, text=True)


@pytest.mark.parametrize("missing", SETTINGS)
def test_compose_has_no_default_for_a_secret_or_the_address(missing):
    refused = compose(**{name: value for name, value in SETTINGS.items() if name != missing})
    assert refused.returncode and f"Put {missing} in .env" in refused.stderr


def test_composes_commands_start_and_their_health_checks_tell_the_truth(from_wheel, tmp_path):
    services = json.loads(compose(**SETTINGS).stdout)["services"]
    [port] = free_ports(1)

    def here(words):
        """Only the addresses differ from the containers'."""
        program, *rest = (re.sub(r"^[\w.]+:8000$", f"127.0.0.1:{port}", word) for word in words)
        return [from_wheel / "bin" / program, *rest]

    def is_healthy(name):
        return subprocess.run(here(services[name]["healthcheck"]["test"][1:]), cwd=tmp_path).returncode == 0

    with Postgres() as postgres, Redis() as broker, ExitStack() as running:
        environment = ENVIRONMENT | share_of(describe(postgres, broker)) | SETTINGS
        options = {"env": environment | {"SATYAPAN_DATA_DIR": str(tmp_path)}, "cwd": tmp_path, "text": True}
        prepared = subprocess.check_output(here(["satyapan", *services["prepare"]["command"]]), **options)
        assert "first admin" in prepared and SETTINGS["PUBLIC_URL"] in prepared
        for name in ("web", "worker", "scheduler"):
            assert not is_healthy(name)
            command = here(["satyapan", *services[name]["command"]])
            process = running.enter_context(subprocess.Popen(command, stdout=subprocess.PIPE, **options))
            running.callback(process.terminate)
            assert process.stdout.readline().startswith("Ready: ")
            assert servers.eventually(lambda name=name: is_healthy(name))

        options["env"]["SECRET_KEY"] = "another" * 10
        refused = subprocess.run(here(["satyapan", "scheduler"]), capture_output=True, timeout=120, **options)
        assert refused.returncode == 2 and "not this instance's secret" in refused.stderr
    assert not (tmp_path / "secret-key").exists()
