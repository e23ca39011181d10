"""How many credits one vintage has: in force, cancelled, in question and still to come."""

from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet, Sum

from monitoring.models import Status, VintageResult
from projects.models import Project
from registry.credits.in_question import periods_in_question
from registry.models import Block, Issuance
from verification.models import POSITIVE, Report


def _sums(via: str = "") -> dict[str, Sum]:
    is_issue = Q((f"{via}cancels", None))
    return {
        "issued": Sum(f"{via}credits", filter=is_issue, default=0),
        "cancelled": Sum(f"{via}credits", filter=~is_issue, default=0),
    }


def _certified() -> QuerySet[VintageResult]:
    """On reports that stand and wait for the registry. A correction would count a period twice."""
    waiting = Q(period__status=Status.SIGNED) | Q(
        period__status=Status.ACCEPTED, period__awaits_issuance=True
    )
    reports = Report.objects.filter(waiting, status=Report.Status.SIGNED, opinion__in=POSITIVE)
    first = reports.filter(~Exists(Issuance.objects.filter(period=OuterRef("period"))))
    return VintageResult.objects.filter(outcome__run__in=first.values("run"))


def totals(vintage: str) -> dict[str, int]:
    blocks = Block.objects.filter(vintage=vintage)
    whole = {name: int(credits) for name, credits in blocks.aggregate(**_sums()).items()}
    unsettled = blocks.filter(issuance__period__in=periods_in_question(blocks.values("project"))).aggregate(
        **_sums()
    )
    certified = _certified().filter(vintage=vintage).aggregate(credits=Sum("credits", default=0))
    return whole | {
        "in_force": whole["issued"] - whole["cancelled"],
        "in_question": int(unsettled["issued"] - unsettled["cancelled"]),
        "certified": int(certified["credits"]),
    }


def by_project(vintage: str) -> QuerySet[Any]:
    """With `issued`, `cancelled` and `in_force`."""
    projects = Project.objects.filter(blocks__vintage=vintage).select_related("owner")
    sums = _sums("blocks__")
    return projects.annotate(**sums, in_force=sums["issued"] - sums["cancelled"])


def labels() -> list[str]:
    return list(Block.objects.order_by("vintage").values_list("vintage", flat=True).distinct())
