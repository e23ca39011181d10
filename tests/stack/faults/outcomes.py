"""What must be true after a fault: nothing acknowledged is lost or done twice, and the page says so."""

from tests.pages import text_of
from tests.server import eventually
from tests.stack.faults.callers import (
    credits_shown,
    session,
)

CREDITS = "219"


def health(instance):
    return session().get(f"{instance.server.url}/healthz", timeout=120).json()


def is_failing(instance, part):
    """A server tries each part at most once a second, so its first answer may be from before the fault."""
    return eventually(lambda: health(instance)[part] == "failing")


def was_calculated_once(instance, scene, *, attempts):
    instance.settle()
    assert instance.count("monitoring_submission", period_id=scene.period) == 1
    assert (
        instance.count("monitoring_outcome JOIN monitoring_run r ON r.id = run_id", period_id=scene.period)
        == 1
    )
    assert instance.last_job("run").attempts == attempts
    assert credits_shown(instance, scene) == CREDITS


def was_signed_once(instance, scene, lead):
    instance.settle()
    assert instance.count("verification_signature", report_id=scene.report) == 2
    assert "Download the signed report" in lead.reads(f"/periods/{scene.period}/report/")
    pdf = lead.get(f"/reports/{scene.report}/pdf/").content
    assert "The figures recompute" in text_of(lead.post("/check/", files={"pdf": ("report.pdf", pdf)}))
