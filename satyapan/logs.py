"""Log lines: JSON, or plain at a terminal. Each has its request's id, and none holds a secret."""

import logging
import os
import re
from functools import cache
from typing import Any
from urllib.parse import unquote

from django.conf import settings
from pythonjsonlogger.json import JsonFormatter

from common import request_ids

HIDDEN = "[hidden]"
SECRETS = ("METRICS_TOKEN", "AWS_SECRET_ACCESS_KEY", "AWS_SESSION_TOKEN")
URLS = ("DATABASE_URL", "REDIS_URL", "EMAIL_URL", "TIMESTAMP_URL", "S3_ENDPOINT_URL")


@cache
def _secrets() -> list[str]:
    in_urls = [word for name in URLS for word in re.findall(r"://[^:/]*:(.+)@", os.environ.get(name, ""))]
    found = [settings.SECRET_KEY, *(os.environ.get(name, "") for name in SECRETS), *in_urls]
    return [form for secret in found if len(secret) >= 6 for form in (secret, unquote(secret))]


def without_secrets(text: str) -> str:
    for secret in _secrets():
        text = text.replace(secret, HIDDEN)
    return text


def route_of(request: Any) -> str:
    """An address can be a secret, as an invitation's is, so only its pattern is ever recorded."""
    match = getattr(request, "resolver_match", None)
    return f"/{match.route}" if match else "(none)"


def _annotate(record: logging.LogRecord) -> None:
    # Django's own records carry the request, and quote its path.
    request = vars(record).pop("request", None)
    if path := getattr(request, "path", ""):
        record.msg, record.args = record.getMessage().replace(path, route_of(request)), ()
    elif record.name.startswith(("gunicorn", "waitress")):
        record.msg, record.args = re.sub(r"(?<= )/\S+", HIDDEN, record.getMessage()), ()
    record.request_id = request_ids.request_id.get() or getattr(request, "id", "")


class Json(JsonFormatter):
    def __init__(self) -> None:
        names = {"levelname": "level", "name": "logger"}
        super().__init__(["levelname", "name", "message"], rename_fields=names, timestamp="time")

    def format(self, record: logging.LogRecord) -> str:
        _annotate(record)
        return without_secrets(super().format(record))


class Plain(logging.Formatter):
    USUAL = {*vars(logging.makeLogRecord({})), "message", "asctime"}

    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s: %(message)s")

    def formatMessage(self, record: logging.LogRecord) -> str:
        more = (
            f" {name}={value}" for name, value in vars(record).items() if value and name not in self.USUAL
        )
        return super().formatMessage(record) + "".join(more)

    def format(self, record: logging.LogRecord) -> str:
        _annotate(record)
        return without_secrets(super().format(record))
