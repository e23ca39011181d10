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


def was_calculated_once(instance, ids, *, attempts):
    instance.settle()
    assert instance.count("monitoring_submission", period_id=ids.period) == 1
    assert (
        instance.count("monitoring_outcome JOIN monitoring_run r ON r.id = run_id", period_id=ids.period) == 1
    )
    assert instance.last_job("run").attempts == attempts
    assert credits_shown(instance, ids) == CREDITS


def was_signed_once(instance, ids, lead):
    instance.settle()
    assert instance.count("verification_signature", report_id=ids.report) == 2
    assert "Download the signed report" in lead.reads(f"/periods/{ids.period}/report/")
    pdf = lead.get(f"/reports/{ids.report}/pdf/").content
    assert "The figures recompute" in text_of(lead.post("/check/", files={"pdf": ("report.pdf", pdf)}))
