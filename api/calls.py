"""One call, as a route's code sees it: who is calling, and what they sent."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar
from uuid import UUID

from django import forms
from django.http import QueryDict
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.serializers import ListField

from accounts import acting
from accounts.models import Membership, Token
from api.errors import SEEN_REQUIRED, Failure, faults_in, faults_of, invalid
from api.request_serializers import RequestSerializer
from common.errors import Stale
from common.forms import WhyForm

F = TypeVar("F", bound=forms.Form)
REASON = "amendment_reason"
DOES_NOT_APPLY = "This does not apply here. Leave it out."


def _single(values: QueryDict) -> dict[str, Any]:
    for name in (name for name, given in values.lists() if len(given) > 1):
        raise invalid(name, "Give this once.")
    return values.dict()


@dataclass(repr=False)
class Call:
    request: Request
    route: Mapping[str, Any]
    takes: type[RequestSerializer] | None
    actor: Membership = field(init=False)  # set by `authenticate`, so a public route has none
    _sent: dict[str, Any] | None = field(init=False, default=None)
    _given: dict[str, Any] | None = field(init=False, default=None)

    @property
    def id(self) -> UUID:
        found: UUID = self.route["id"]
        return found

    @property
    def token(self) -> Token | None:
        return self.request.auth if isinstance(self.request.auth, Token) else None

    def authenticate(self) -> None:
        """Being signed in is not enough: the caller must be able to act for an organisation."""
        self.actor = acting.holder_of(self.token) if self.token else acting.actor_of(self.request._request)

    @property
    def is_write(self) -> bool:
        return self.request.method not in SAFE_METHODS

    def read(self) -> dict[str, Any]:
        """The body, or for a method that has none, the query."""
        if self._sent is None:
            self._sent = self._parse()
        return self._sent

    def _parse(self) -> dict[str, Any]:
        if self.is_write and self.request.method != "DELETE":
            data = self.request.data
            return _single(data) if isinstance(data, QueryDict) else dict(data)
        # A query also holds what is not the route's own, such as a page's cursor.
        known = dict(self.takes().fields) if self.takes else {}
        query = self.request.query_params.copy()
        for name in [name for name in query if name not in known]:
            del query[name]
        lists = [name for name in query if isinstance(known[name], ListField)]
        return {name: query.pop(name) for name in lists} | _single(query)

    def validate(self) -> dict[str, Any]:
        """What was sent, with its types checked."""
        if self._given is not None:
            return self._given
        serializer = (self.takes or RequestSerializer)(data=self.read())
        if not serializer.is_valid():
            faults = list(faults_in(serializer.errors))
            if unseen := [path for path, _ in faults if path.rpartition(".")[2] == "seen"]:
                raise Failure(428, *((path, SEEN_REQUIRED) for path in unseen))
            raise Failure(400, *faults)
        self._given = dict(serializer.validated_data)
        return self._given

    @property
    def given(self) -> dict[str, Any]:
        return self.validate()

    @property
    def reason(self) -> str:
        """For a change that turns out to be an amendment. It is in the query, which every method has."""
        form = WhyForm({"why": self.request.query_params.get(REASON, "")})
        if not form.is_valid():
            raise Failure(400, *((REASON, message) for _, message in faults_of(form)))
        return str(form.cleaned_data["why"])

    def has_seen(self, token: str, what: str) -> None:
        """For a service that takes no token, or another. The caller holds the project's lock."""
        if self.given["seen"] != token:
            raise Stale(what)

    def form(self, kind: type[F], data: Mapping[str, Any] | None = None, /, **arguments: Any) -> F:
        """The page's own form, so that the API stores nothing that the page would refuse."""
        data = self.given if data is None else data
        return accepted(kind(data, **arguments), data)


def accepted(form: F, data: Mapping[str, Any]) -> F:
    """A page cannot be sent a field that it did not offer. Here that would be dropped without a word."""
    stray = (
        name for name, value in data.items() if name not in form.fields and value not in (None, "", False)
    )
    if faults := [(name, DOES_NOT_APPLY) for name in stray] + faults_of(form):
        raise Failure(400, *faults)
    return form


def without(given: Mapping[str, Any], *names: str) -> dict[str, Any]:
    return {name: value for name, value in given.items() if name not in names}
