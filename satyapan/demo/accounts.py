"""The demo's organisations and accounts, and the file that lists their secrets."""

import json
import secrets
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path
from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.utils import timezone

from accounts import demo, services
from accounts.models import ROLES, Kind, Membership, Organisation, Role, Sector
from accounts.organisations import accreditation
from accounts.organisations.people import add_member
from accounts.sign_in import tokens

ORGANISATIONS = {
    "solar": (Kind.ENTITY, "Example Solar Power Ltd"),
    "mill": (Kind.ENTITY, "Example Textile Mills Ltd"),
    "sample": (Kind.ACVA, "Sample Verification Services"),
    "specimen": (Kind.ACVA, "Specimen Assurance LLP"),
    "registry": (Kind.REGISTRY, demo.REGISTRY),
}


@dataclass(frozen=True)
class Staff:
    """An organisation, with one member in each of its roles."""

    organisation: Organisation
    members: dict[str, Membership]

    def __getitem__(self, role: str) -> Membership:
        return self.members[role]


def accounts_file() -> Path:
    return Path(settings.DATA_DIR, demo.ACCOUNTS_FILE)


def create_tenants() -> tuple[dict[str, Staff], list[dict[str, str]]]:
    tenants, accounts = {}, []
    for short_name, (kind, name) in ORGANISATIONS.items():
        staff = tenants[short_name] = Staff(services.create_organisation(kind=kind, name=name), {})
        for role in ROLES[kind]:
            email, password = f"{role.replace('_', '-')}@{short_name}.example", secrets.token_urlsafe(12)
            user = services.create_user(
                email=email, name=f"Demo {role.label.lower()}", password=password, is_demo=True
            )
            member = staff.members[role] = add_member(staff.organisation, user, [role])
            token = tokens.issue_token(member, name="Demo", can_write=True, days=10 * 365)
            accounts.append(
                {
                    "email": email,
                    "password": password,
                    "token": token,
                    "role": role,
                    "organisation": name,
                    "kind": kind,
                }
            )
    for number, acva in enumerate(("sample", "specimen"), 1):
        accreditation.grant(
            tenants["registry"][Role.ADMIN],
            tenants[acva].organisation.id,
            sectors=Sector.values,
            number=f"DEMO-{number:03}",
            valid_from=date(2025, 1, 1),
            valid_to=timezone.localdate() + timedelta(days=5 * 365),
        )
    return tenants, accounts


def context(request: HttpRequest) -> dict[str, Any]:
    """The sign-in page offers the accounts, but only under `serve --demo`."""

    def offered() -> list[dict[str, str]]:
        return [
            {**account, "role_name": Role(account["role"]).label, "kind_name": Kind(account["kind"]).label}
            for account in json.loads(accounts_file().read_text())
        ]

    return {"demo_accounts": offered} if settings.OFFER_DEMO_ACCOUNTS else {}
