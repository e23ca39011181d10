"""`/healthz` and `/metrics`."""

from datetime import timedelta

import pytest
from django.utils import timezone
from prometheus_client.parser import text_string_to_metric_families

from jobs.heartbeat import SCHEDULER, Heartbeat
from jobs.lanes import CALCULATIONS, DOCUMENTS, GENERAL, RECOGNITION
from jobs.models import Pulse
from monitoring.results import runs
from satyapan import health
from satyapan.demo import projects


@pytest.fixture
def parts(client, db):
    def parts(**query):
        health._works.cache_clear()
        response = client.get("/healthz", query, headers={"Host": "10.1.2.3"})
        failing = [part for part, state in response.json().items() if state != "ok"]
        assert response.status_code == (503 if failing else 200)
        return failing

    return parts


def test_every_lane_and_the_scheduler_need_a_recent_heartbeat(parts):
    Heartbeat([CALCULATIONS, GENERAL, SCHEDULER]).beat()
    assert parts() == ["status", "worker"]
    assert parts(only="database,storage,broker") == []
    Heartbeat([DOCUMENTS, RECOGNITION]).beat()
    assert parts() == []
    Pulse.objects.update(seen_at=timezone.now() - timedelta(minutes=1))
    assert parts() == ["status", "worker", "scheduler"]


def test_storage_must_take_a_write(parts, settings, tmp_path):
    (tmp_path / "file").touch()
    broken = {"BACKEND": "evidence.disk.DurableStorage", "OPTIONS": {"location": tmp_path / "file"}}
    settings.STORAGES = settings.STORAGES | {"default": broken}
    assert parts(only="database,storage") == ["status", "storage"]


def test_metrics_need_the_token_and_count_jobs_by_lane(client, settings, pumps):
    assert client.get("/metrics", headers={"Authorization": "Bearer "}).status_code == 404
    settings.METRICS_TOKEN = "for-the-tests"
    assert client.get("/metrics", headers={"Authorization": "Bearer guessed"}).status_code == 401
    runs.preview(pumps.preparer, projects.pumps_period(pumps).id)
    client.get("/check/a-secret-link/")
    text = client.get("/metrics", headers={"Authorization": "Bearer for-the-tests"}).content.decode()
    samples = {
        (sample.name, *sample.labels.values()): sample.value
        for family in text_string_to_metric_families(text)
        for sample in family.samples
    }
    assert samples["satyapan_jobs", CALCULATIONS, "queued"] == 1
    assert samples["satyapan_jobs", DOCUMENTS, "queued"] == 0
    assert samples["satyapan_request_seconds_count", "/check/<slug:token>/", "4xx"] >= 1
    assert "a-secret-link" not in text
