"""The findings that the worker has drafted: its checks, less the mere notes."""

from dataclasses import dataclass

from monitoring.checks import Check
from monitoring.checks.identity import check_id
from monitoring.checks.topics import CheckTopic, topic_of
from monitoring.models import Submission
from verification.models import Disposal


@dataclass(frozen=True)
class DraftFinding:
    id: str
    check: Check
    topic: CheckTopic
    disposal: Disposal | None


def drafts_of(submission: Submission) -> list[DraftFinding]:
    outcome = submission.current_run.result
    disposals = Disposal.objects.filter(period=submission.period_id, engagement=submission.engagement_id)
    latest = {disposal.draft: disposal for disposal in disposals.select_related("finding", "author__user")}
    checks = {check_id(check): check for check in outcome.checks} if outcome else {}
    return [
        DraftFinding(key, c, topic, latest.get(key)) for key, c in checks.items() if (topic := topic_of(c))
    ]
