"""Marks each change to the records that periods share, so that `monitoring` can judge it as an amendment.

A service that writes the plan, readings, bills or deliveries runs under `amending`, and calls
`about_to_change` before its first write.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from datetime import date
from typing import Any
from uuid import UUID

from django.db import transaction

from accounts.models import Membership
from common.hooks import Hook
from projects.models import Project

Days = tuple[date, date]


@dataclass
class Edit:
    """One person's one action on a project's shared records."""

    actor: Membership
    project: Project
    days: list[Days] = field(default_factory=list)  # of each reading, bill and delivery that it changes
    changes_plan: bool = False
    before: dict[UUID, Any] = field(default_factory=dict)  # by submission, how the records stood


# Sent before an edit's writes, and after them in the same transaction.
before_edit: Hook[[Edit], None] = Hook()
after_edit: Hook[[Edit], None] = Hook()
_edits: ContextVar[dict[UUID, Edit] | None] = ContextVar("edits", default=None)


@contextmanager
def amending() -> Iterator[None]:
    """A transaction. Where several are nested, all that changes in the outermost is one edit."""
    edits = _edits.get()
    is_outermost = edits is None
    token = _edits.set(edits := {} if edits is None else edits)
    try:
        with transaction.atomic():
            yield
            for edit in edits.values() if is_outermost and not transaction.get_rollback() else ():
                after_edit.send(edit)
    finally:
        _edits.reset(token)


def about_to_change(actor: Membership, project: Project, days: Iterable[Days] | None = None) -> None:
    """`days` are those of the records added or removed, or None for the plan. The caller holds the lock."""
    edits = _edits.get()
    assert edits is not None, "Shared records change only under `amending`."
    edit = edits.setdefault(project.id, Edit(actor, project))
    edit.days += days or ()
    edit.changes_plan |= days is None
    before_edit.send(edit)
