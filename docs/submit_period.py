"""Take a monitoring period from a meter file to submission, over HTTP alone. See api.md.

It suits a project with one metering point. Run again, it takes up the period, unless that is submitted.
"""

import argparse
import os
import sys
import time
import uuid
from pathlib import Path
from typing import Any

import requests

TIMEOUT_SECONDS = 600  # seconds, for the worker


class Api:
    def __init__(self, address: str, token: str) -> None:
        self.root, self.session = f"{address.rstrip('/')}/api/v1/", requests.Session()
        self.session.headers["Authorization"] = f"Bearer {token}"

    def call(self, method: str, route: str, **request: Any) -> Any:
        # With one key for all the attempts, a call whose reply was lost is not done twice.
        headers, deadline = {"Idempotency-Key": str(uuid.uuid4())}, time.monotonic() + TIMEOUT_SECONDS
        url, losses = route if route.startswith("http") else self.root + route, 0
        while time.monotonic() < deadline:
            try:
                reply = self.session.request(method, url, headers=headers, timeout=120, **request)
            except (requests.ConnectionError, requests.Timeout) as error:
                if (losses := losses + 1) == 3:
                    sys.exit(f"{url} cannot be reached: {error}")
                time.sleep(1)
                continue
            if reply.status_code in (202, 429):  # the worker is reading the file, or we are too quick
                time.sleep(int(reply.headers["Retry-After"]))
            elif reply.ok:
                return reply.json()
            else:
                errors = (f"{e.get('path', route)}: {e['message']}" for e in reply.json()["errors"])
                sys.exit("\n".join(errors))
        sys.exit(f"{url} took too long.")

    def get(self, route: str, **query: Any) -> Any:
        return self.call("GET", route, params=query)

    def post(self, route: str, **body: Any) -> Any:
        return self.call("POST", route, json=body)

    def listed(self, route: str, **query: Any) -> list[Any]:
        page = self.get(route, **query)
        return page["results"] + (self.listed(page["next"]) if page["next"] else [])

    def result_of(self, run_id: str) -> Any:
        deadline = time.monotonic() + TIMEOUT_SECONDS
        while (run := self.get(f"runs/{run_id}/"))["work"]["state"] != "done":
            if run["work"]["state"] == "failed" or time.monotonic() > deadline:
                sys.exit(run["work"]["error"] or "The calculation took too long.")
            time.sleep(0.5)
        return run["result"]


def open_period(api: Api, reference: str, start: str, end: str) -> Any:
    projects = [project for project in api.listed("projects/") if project["reference"] == reference]
    if not projects:
        sys.exit(f"You have no registered project {reference}.")
    for period in api.listed("periods/", project=projects[0]["id"]):
        if (period["start"], period["end"]) == (start, end):
            return period
    return api.post("periods/", project=projects[0]["id"], start=start, end=end)


def save_readings(api: Api, period: Any, file: Path, options: dict[str, str]) -> None:
    items = api.get(f"periods/{period['id']}/data/")["items"]
    metered = {i["id"]: i for i in items if any(q["kind"] == "metered" for q in i["questions"])}
    if len(metered) != 1:
        sys.exit(f"This script is for one metering point, and the project has {len(metered)}.")
    [item] = metered.values()
    about = {"project": period["project"], "kind": "meter_file"}
    upload = api.call("POST", "evidence/", data=about, files={"file": (file.name, file.read_bytes())})
    route = f"periods/{period['id']}/data/{item['vintage']}/{item['id']}/meter-files/{upload['id']}/"
    preview = api.get(route, **options)
    if asked := preview["questions"]:
        sys.exit("\n".join(f"--option {q['option']}={'|'.join(q['choices'])}: {q['message']}" for q in asked))
    print(f"Read as {preview['options']}: {preview['totals_mwh']} MWh", *preview["warnings"], sep="\n")
    api.post(route, seen=preview["seen"], **preview["options"])


def answer(api: Api, period: Any, answers: dict[str, str]) -> None:
    for listed in api.get(f"periods/{period['id']}/data/")["items"]:
        route = f"periods/{period['id']}/data/{listed['vintage']}/{listed['id']}/"
        item = api.get(route)
        if fields := [question["field"] for question in item["questions"] if question["field"] in answers]:
            given = {field: {"value": answers[field]} for field in fields}
            api.call("PATCH", route, json={"seen": item["seen"], "answers": given})


def pair(text: str) -> tuple[str, str]:
    name, value = text.split("=", 1)
    return name, value


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="The token goes in SATYAPAN_TOKEN.")
    for name in ("address", "project", "start", "end"):
        parser.add_argument(name)
    parser.add_argument("file", type=Path)
    parser.add_argument("--option", type=pair, action="append", default=[], help="how to read the file")
    parser.add_argument("--answer", type=pair, action="append", default=[], help="FIELD=VALUE")
    parser.add_argument("--declare", action="store_true", help="make the declaration, and submit")
    given = parser.parse_args()
    api = Api(given.address, os.environ.get("SATYAPAN_TOKEN") or parser.error("SATYAPAN_TOKEN is not set"))

    period = open_period(api, given.project, given.start, given.end)
    save_readings(api, period, given.file, dict(given.option))
    answer(api, period, dict(given.answer))

    route = f"periods/{period['id']}/"
    check = api.get(f"{route}submit/")
    if check["obstacles"]:
        sys.exit("\n".join(check["obstacles"]))
    print(f"The draft gives {api.result_of(api.post(f'{route}preview/')['id'])['credits']} credits.")
    print(check["declaration"])
    if given.declare:
        period = api.post(f"{route}submit/", seen=check["seen"], declared=True)
        print(f"Submitted, for {api.result_of(period['run'])['credits']} credits.")
    else:
        print("Nothing is submitted yet. To declare this and submit, run again with --declare.")


if __name__ == "__main__":
    main()
