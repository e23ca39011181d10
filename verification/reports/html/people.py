"""Who did the work, what the record shows of each one's part, and their declarations of impartiality."""

from collections import Counter
from typing import Any

from accounts.models import Role
from common import formats
from monitoring.models import Submission
from verification.models import Report, Verdict
from verification.review.parameters import Review


def team_of(submission: Submission, review: Review) -> list[dict[str, Any]]:
    given = (verdict for standing in review.standings for verdict in standing.verdicts)
    own = [thread for thread in review.findings if not thread.is_inherited]
    work = {
        "verdict": Counter(
            verdict.author_id for verdict in given if verdict.outcome != Verdict.Outcome.RAISED
        ),
        "finding": Counter(thread.finding.raised_by_id for thread in own),
        "assessment": Counter(
            each.author_id
            for thread in review.findings
            for each in thread.assessments
            if each.period_id == submission.period_id
        ),
    }
    team = []
    for member, declaration in submission.engagement.members():
        is_lead = member.id == submission.engagement.lead_id
        done = [formats.count(by[member.id], noun) for noun, by in work.items() if by[member.id]]
        team.append(
            {
                "name": str(member),
                "role": (Role.LEAD_VERIFIER if is_lead else Role.VERIFIER).label,
                "part": ", ".join(["Leads the team", *done] if is_lead else done),
                "declaration": declaration,
            }
        )
    return team


def reviewer_of(report: Report) -> dict[str, Any]:
    declaration = report.submission.engagement.declarations.filter(member=report.reviewer_id).first()
    return {"name": str(report.reviewer), "declaration": declaration}


def declarations(report: Report) -> list[str]:
    """Each wording once."""
    engagement = report.submission.engagement
    people = [*engagement.team.values_list("id", flat=True), report.reviewer_id]
    return list(dict.fromkeys(d.text for d in engagement.declarations.all() if d.member_id in people))
