"""Who opens which pages. Each person is signed in beforehand."""

from typing import Any

from django.conf import settings
from django.test import Client
from django.urls import reverse

from accounts.models import Kind, Membership, Role
from accounts.services import members
from accounts.sign_in import tokens
from benchmarks.seed.scheme import Scheme
from monitoring.models import Period, Status

LISTS = ("home", "all-work", "projects", "periods", "all-findings", "issuances", "notifications", "people")
REGISTRYS = ("dashboard", "overlaps", "organisations")
PUBLIC = ("public-projects", "public-issuances")


def cookie_of(member: Membership) -> str:
    client = Client()
    client.force_login(member.user)
    return f"{settings.SESSION_COOKIE_NAME}={client.cookies[settings.SESSION_COOKIE_NAME].value}"


def desk_of(period: Period) -> dict[str, str]:
    rows = period.submissions.latest("number").snapshot["parameters"]
    metered = next(row["key"] for row in rows if row["kind"] == "metered")
    return {
        "parameters": reverse("parameters", args=[period.id]),
        "parameter": reverse("parameter", args=[period.id, metered]),
    }


def pages_of(member: Membership, period: Period) -> dict[str, str]:
    """Addresses by route. `period` is one that they may see."""
    routes = (*LISTS, *(REGISTRYS if member.kind == Kind.REGISTRY else ()))
    return {
        **{route: reverse(route) for route in routes if route != "people" or Role.ADMIN in member.roles},
        **{route: reverse(route, args=[period.project_id]) for route in ("project", "project-activity")},
        **{route: reverse(route, args=[period.id]) for route in ("period", "findings")},
        **desk_of(period),
    }


def visitors(scheme: Scheme) -> dict[str, dict[str, Any]]:
    """One of each kind. They are the originals, so both sizes of scheme have them."""
    period = Period.objects.get(project__owner=scheme.entity.organisation, status=Status.IN_REVIEW)
    people = scheme.entity[Role.ADMIN], scheme.acva[Role.LEAD_VERIFIER], scheme.registry[Role.ADMIN]
    return {
        **{m.kind: {"cookie": cookie_of(m), "pages": pages_of(m, period)} for m in people},
        "public": {"cookie": "", "pages": {route: reverse(route) for route in PUBLIC}},
    }


def _user(member: Membership, period: Period, number: int, **more: str) -> dict[str, Any]:
    return {
        "kind": member.kind,
        "cookie": cookie_of(member),
        "token": tokens.issue_token(member, name=f"Load {number}", can_write=True),
        "pages": pages_of(member, period),
        "period": str(period.id),
        **more,
    }


def crowd(scheme: Scheme, *, preparers: int, verifiers: int, registrars: int) -> list[dict[str, Any]]:
    """Each has a project to themselves."""
    users: list[dict[str, Any]] = []
    periods = iter(Period.objects.filter(status=Status.IN_REVIEW).order_by("project__serial"))
    for _ in range(preparers):
        project = (period := next(periods)).project
        draft, item = project.periods.get(status=Status.DRAFT), project.items.get(name="New motors")
        place = {"draft": str(draft.id), "item": f"{draft.vintages[0].label}/{item.id}"}
        users.append(_user(members(project.owner, Role.PREPARER)[0], period, len(users), **place))
    for _ in range(verifiers):
        acva = (period := next(periods)).project.engagements.get().acva
        users.append(_user(members(acva, Role.VERIFIER)[0], period, len(users)))
    for _ in range(registrars):
        users.append(_user(scheme.registry[Role.ADMIN], next(periods), len(users)))
    return users
