"""A program that uses the API through Django's test client. Each reply is held against the schema."""

import re
import uuid
from functools import cache

import jsonschema
from django.core.files.base import ContentFile, File
from django.test import Client

from accounts.sign_in.tokens import issue_token
from api.reference import schema

ROOT = "/api/v1/"


def call(client, method, url, data, **headers):
    """A body goes as JSON, unless it has a file. A method with no body takes a query."""
    if method in ("get", "delete"):
        return getattr(client, method)(url, query_params=data, headers=headers)
    if any(isinstance(value, File) for value in data.values()):
        return client.post(url, data, headers=headers)
    return getattr(client, method)(url, data, "application/json", headers=headers)


def allow_null(described):
    """OpenAPI 3.0 says `nullable` where JSON Schema has a type."""
    if isinstance(described, list):
        return [allow_null(part) for part in described]
    if not isinstance(described, dict):
        return described
    converted = {name: allow_null(part) for name, part in described.items()}
    return {"anyOf": [converted, {"type": "null"}]} if described.get("nullable") else converted


@cache
def _described():
    found = allow_null(schema())
    by_pattern = {re.sub(r"\{\w+\}", "[^/]+", path): methods for path, methods in found["paths"].items()}
    return dict(sorted(by_pattern.items(), key=lambda pair: pair[0].count("+"))), found["components"]


def check_against_schema(method, url, response):
    paths, components = _described()
    operation = next(found for pattern, found in paths.items() if re.fullmatch(pattern, url))[method]
    content = operation["responses"][str(response.status_code)].get("content", {})
    if "application/json" in content:
        jsonschema.Draft7Validator(
            {**content["application/json"]["schema"], "components": components}
        ).validate(response.json())
    elif content:
        assert {response["Content-Type"], "*/*"} & content.keys()


class Program:
    def __init__(self, member, can_write=True):
        self.token = issue_token(member, name=str(uuid.uuid4()), can_write=can_write)
        self.client = Client(headers={"Authorization": f"Bearer {self.token}"})

    def send(self, method, route, data=None, **headers):
        response = call(self.client, method, ROOT + route, data or {}, **headers)
        check_against_schema(method, ROOT + route, response)
        return response

    def _done(self, method, route, data):
        response = self.send(method, route, data)
        assert response.status_code in (200, 201, 204), (response.status_code, response.content)
        return response.json() if response.status_code != 204 else None

    def get(self, route, /, **query):
        return self._done("get", route, query)

    def post(self, route, /, **body):
        return self._done("post", route, body)

    def put(self, route, /, **body):
        return self._done("put", route, body)

    def patch(self, route, /, **body):
        return self._done("patch", route, body)

    def delete(self, route, /, **query):
        return self._done("delete", route, query)

    def seen(self, route):
        return self.get(route)["seen"]

    def listed(self, route, /, **filters):
        return self.get(route, **filters)["results"]

    def download(self, route):
        response = self.send("get", route)
        assert response.status_code == 200
        return response.getvalue()

    def upload(self, project, name, content, kind="other"):
        file = ContentFile(content.encode() if isinstance(content, str) else content, name)
        return self.post("evidence/", project=str(project), kind=kind, file=file)["id"]

    def refused(self, status, method, route, /, **data):
        """Each error's message, by its path."""
        response = self.send(method, route, data)
        assert response.status_code == status, (response.status_code, response.content)
        found = {}
        for error in response.json()["errors"]:
            path = error.get("path", "")
            found[path] = f"{found.get(path, '')} {error['message']}".strip()
        return found


def values(**given):
    return {field: {"value": value} for field, value in given.items()}


def item_page(steps, period, name, vintage="2025-26"):
    return f"periods/{period.id}/data/{vintage}/{steps.item_id(name)}/"
