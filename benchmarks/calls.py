"""Timed requests over one connection that is kept alive, as a browser's is."""

import json
import math
import time
from collections.abc import Sequence
from http.client import HTTPConnection
from typing import Any
from urllib.parse import urlsplit


class Unexpected(Exception):
    pass


def percentile(times: Sequence[float], per_cent: int) -> float:
    """By nearest rank."""
    return sorted(times)[math.ceil(len(times) * per_cent / 100) - 1]


class Caller:
    def __init__(self, url: str) -> None:
        self.connection = HTTPConnection(urlsplit(url).netloc, timeout=60)
        self.ms = 0.0  # of the last request, to its last byte

    def _send(self, method: str, path: str, headers: dict[str, str], body: str | None = None) -> bytes:
        began = time.perf_counter()
        self.connection.request(method, path, body and body.encode(), headers)
        response = self.connection.getresponse()
        content = response.read()
        self.ms = (time.perf_counter() - began) * 1000
        # A redirect, such as to the sign-in page, would be a quick way to fail.
        if response.status not in (200, 201):
            raise Unexpected(f"{method} {path}: {response.status} {content[:200]!r}")
        return content

    def open(self, path: str, cookie: str) -> bytes:
        return self._send("GET", path, {"Cookie": cookie})

    def api(self, route: str, token: str, body: dict[str, Any] | None = None) -> Any:
        headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
        method, text = ("GET", None) if body is None else ("POST", json.dumps(body))
        return json.loads(self._send(method, f"/api/v1/{route}", headers, text))


def in_turns(sides: Sequence[tuple[Caller, str]], cookie: str, rounds: int) -> list[list[float]]:
    """Milliseconds for each side's page. Each goes first in every other round."""
    times: list[list[float]] = [[] for _ in sides]
    for turn in range(rounds):
        for (caller, path), taken in list(zip(sides, times, strict=True))[:: -1 if turn % 2 else 1]:
            caller.open(path, cookie)
            taken.append(caller.ms)
    return times
