"""What the pages about accounts share."""

import json
from typing import Any

from allauth.core import ratelimit
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.http import url_has_allowed_host_and_scheme

from accounts.encryption import decrypt, encrypt
from common.errors import Refused
from common.forms import Form
from phrases import _


def form_page(
    request: HttpRequest, form: Form, title: str, *, template: str = "form_page.html", **context: Any
) -> HttpResponse:
    return render(request, template, {"form": form, "title": title, "button": title} | context)


def next_path(request: HttpRequest, default: str) -> str:
    path = request.GET.get("next", "")
    is_ours = path.startswith("/") and path.isprintable() and url_has_allowed_host_and_scheme(path, None)
    return path if is_ours else default


def hold(request: HttpRequest, name: str, secret: Any) -> None:
    """Keep a secret for the next page. Sessions are rows in the database, so it is encrypted."""
    request.session[name] = encrypt(json.dumps(secret))


def held(request: HttpRequest, name: str) -> Any:
    return json.loads(decrypt(request.session[name])) if name in request.session else None


def take(request: HttpRequest, name: str) -> Any:
    secret = held(request, name)
    request.session.pop(name, None)
    return secret


def throttle_mail(request: HttpRequest, email: str, purpose: str) -> None:
    if not ratelimit.consume(request, action="mail_link", key=f"{purpose} {email}"):
        raise Refused(_("This was asked for this address several times in the past hour. Try again later."))
