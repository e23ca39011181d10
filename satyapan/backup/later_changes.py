"""What the instance that is being replaced did after its backup, and a restore must not undo unasked.

It may be any release's, so its rows are read with plain SQL.
"""

import json
from dataclasses import dataclass, field
from typing import Any
from uuid import UUID

from django.db import connection
from django.utils import timezone

from accounts.models import Invitation, Link, Membership, Organisation, Role, Token, User
from accounts.sign_in import personal
from audit import log
from satyapan.backup.archive import Archive

Rows = dict[UUID, dict[str, Any]]
_COLUMNS = {
    "accounts_organisation": ("suspended_at", "suspended_because"),
    "accounts_user": ("password",),
    "accounts_membership": ("ended_at", "roles", "only_projects"),
    "accounts_token": ("revoked_at",),
    "accounts_link": ("ended_at",),
    "accounts_invitation": ("ended_at",),
    "registry_issuance": ("issued", "cancelled"),
}


@dataclass
class CarriedChanges:
    changes: int = 0
    last_admins: list[str] = field(default_factory=list)  # who are back, though removed or demoted since


def _rows(table: str) -> Rows:
    with connection.cursor() as cursor:
        if table not in connection.introspection.table_names(cursor):
            return {}
        present = {each.name for each in connection.introspection.get_table_description(cursor, table)}
        columns = ["id", *(column for column in _COLUMNS[table] if column in present)]
        cursor.execute(f"SELECT {', '.join(columns)} FROM {table}")
        return {UUID(str(row[0])): dict(zip(columns, row, strict=True)) for row in cursor.fetchall()}


def _ids_in(archive: Archive, table: str) -> set[UUID]:
    if table not in archive.manifest.tables:
        return set()
    column = archive.manifest.tables[table]["columns"].index("id")
    return {UUID(row[column]) for row in archive.rows(table)}


class ReplacedInstance:
    def __init__(self, archive: Archive) -> None:
        """Reads the database that is connected. Another instance's has nothing to do with the archive."""
        organisations = _rows("accounts_organisation").keys()
        self.is_same_instance = bool(organisations & _ids_in(archive, "accounts_organisation"))
        self._tables = {table: _rows(table) if self.is_same_instance else {} for table in _COLUMNS}
        saved = _ids_in(archive, "registry_issuance")
        self.issuances = [row for key, row in self._tables["registry_issuance"].items() if key not in saved]

    def _having(self, table: str, column: str) -> Rows:
        return {key: row for key, row in self._tables[table].items() if row.get(column)}

    def carry_over(self) -> CarriedChanges:
        """Into the restored database. Access is only ever taken away."""
        carried = CarriedChanges()
        for step in (self._tokens, self._links, self._passwords, self._suspensions):
            carried.changes += step()
        self._memberships(carried)
        return carried

    def _tokens(self) -> int:
        revoked = self._having("accounts_token", "revoked_at")
        tokens = [token for token in Token.objects.filter(revoked_at=None) if token.id in revoked]
        for token in tokens:
            personal.revoke_tokens(id=token.id)
            holder = token.membership
            log.record(
                holder.organisation_id, "token.revoked", by=None, name=token.name, holder=holder.signature
            )
        return len(tokens)

    def _links(self) -> int:
        count = 0
        for model in (Link, Invitation):
            unused = model.objects.filter(ended_at=None)
            for key in self._having(model._meta.db_table, "ended_at").keys() & set(
                unused.values_list("id", flat=True)
            ):
                count += unused.filter(id=key).update(ended_at=timezone.now())
        return count

    def _passwords(self) -> int:
        latest = self._having("accounts_user", "password")
        users = [u for u in User.objects.all() if u.id in latest and u.password != latest[u.id]["password"]]
        for user in users:
            User.objects.filter(id=user.id).update(password=latest[user.id]["password"])
            personal.record(user, "account.password_changed", by_operator=True)
        return len(users)

    def _suspensions(self) -> int:
        suspended = self._having("accounts_organisation", "suspended_at")
        agencies = [each for each in Organisation.objects.filter(suspended_at=None) if each.id in suspended]
        for acva in agencies:
            acva.suspended_at, acva.suspended_because = (
                timezone.now(),
                suspended[acva.id]["suspended_because"],
            )
            acva.save(update_fields=["suspended_at", "suspended_because"])
            log.record(acva.id, "acva.suspended", by=None, reason=acva.suspended_because)
        return len(agencies)

    def _memberships(self, carried: CarriedChanges) -> None:
        members = list(Membership.objects.filter(ended_at=None).select_related("user", "organisation"))
        left = {
            member: _left_to(member, self._tables["accounts_membership"].get(member.id)) for member in members
        }
        with_admin = {member.organisation_id for member, (roles, _) in left.items() if Role.ADMIN in roles}
        for member, (roles, projects) in left.items():
            if (roles, projects) == (member.roles, member.only_projects):
                continue
            # Whoever took over joined after the backup, and only an admin can invite them again.
            if Role.ADMIN in member.roles and member.organisation_id not in with_admin:
                carried.last_admins.append(f"{member.user.email} ({member.organisation.name})")
                continue
            if roles:
                member.roles, member.only_projects = roles, projects
                event, details = "member.access_changed", {"roles": roles, "only_projects": projects}
            else:
                member.ended_at = timezone.now()
                event, details = "member.removed", {}
            member.save()
            log.record(member.organisation_id, event, by=None, member=member.signature, **details)
            carried.changes += 1


def _left_to(member: Membership, latest: dict[str, Any] | None) -> tuple[list[str], list[str] | None]:
    """The roles and projects that the member had both in the backup and at the last."""
    if latest is None:
        return member.roles, member.only_projects
    roles = [] if latest.get("ended_at") else json.loads(latest.get("roles", json.dumps(member.roles)))
    projects, saved = json.loads(latest.get("only_projects") or "null"), member.only_projects
    if saved is not None:
        projects = [each for each in saved if projects is None or each in projects]
    return [role for role in member.roles if role in roles], projects
