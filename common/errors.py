"""How services say no. Pages and the API turn these into 404, 403 and a message."""

from typing import Any, TypeVar

from django.core.exceptions import PermissionDenied
from django.db.models import Model, QuerySet
from django.http import Http404

from phrases import _, joined

M = TypeVar("M", bound=Model)


class NotFound(Http404):
    """Absent, or someone else's: the two look the same."""


class Forbidden(PermissionDenied):
    """Visible to this organisation, but not for this person to do."""


class Refused(Exception):
    """Not possible as things stand. Each reason says what to do instead."""

    def __init__(self, *reasons: str, field: str | None = None) -> None:
        self.message = joined(" ", reasons)
        super().__init__(self.message)
        self.reasons = reasons
        self.field = field


class Stale(Refused):
    """Someone else changed the thing after this person opened it."""

    def __init__(self, what: str) -> None:
        super().__init__(
            _("{what} changed after you opened this page. Look it over, then try again.").format(what=what)
        )
        self.what = what


class Unavailable(Refused):
    """Something that the service depends on is failing. The same request may work later."""


def one_or_none(matches: QuerySet[M]) -> M | None:
    """For a query with at most one row. `first` would order it, which costs Django more than to run it."""
    return next(iter(matches.order_by()[:1]), None)


def find(visible: QuerySet[M], **lookup: Any) -> M:
    matches = visible.filter(**lookup)
    found = one_or_none(matches) if "id" in lookup else matches.first()
    if found is None:
        raise NotFound
    return found
