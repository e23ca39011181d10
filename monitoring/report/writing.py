"""Writing the monitoring report, and asking the worker for its PDF."""

from collections.abc import Mapping
from uuid import UUID

from django.db import transaction

from accounts.models import Membership
from common.errors import NotFound, Refused
from common.narrative import edits
from jobs import queue
from monitoring.access import submissions_visible_to, visible_period
from monitoring.models import MonitoringReport
from monitoring.periods.data_entry import editable_period
from monitoring.results import runs
from monitoring.workflow.tasklist import DraftPeriod
from phrases import _
from projects.access import owns, record

RENDER = "monitoring_report.render"


@transaction.atomic
def write_narrative(actor: Membership, period_id: UUID, texts: Mapping[str, str], *, seen: str) -> None:
    period = editable_period(actor, period_id)
    if changed := edits(DraftPeriod(period).snapshot["narrative"], texts, seen):
        period.narrative = {**period.narrative, **changed}
        period.save(update_fields=["narrative"])
        record(period.project, actor, "period.narrative_changed", period=period.id, sections=changed)


@transaction.atomic
def request_pdf(actor: Membership, period_id: UUID) -> MonitoringReport:
    """Of the entity's working copy while it has one, and otherwise of the last submission."""
    period = visible_period(actor, period_id, lock=True)
    if owns(actor, period.project) and period.is_editable:
        if obstacles := DraftPeriod(period).obstacles:
            raise Refused(_("The report needs all the data first."), *obstacles)
        run = runs.preview(actor, period_id)
    elif submission := submissions_visible_to(actor).filter(period=period).last():
        run = submission.current_run
    else:
        raise NotFound
    if report := MonitoringReport.objects.filter(run=run).select_related("job").first():
        queue.retry(report.job)
        return report
    return MonitoringReport.objects.create(run=run, job=queue.enqueue(RENDER, run.id))
