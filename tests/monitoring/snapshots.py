"""The demo's snapshots, each taken once and then edited in memory."""

import copy
from datetime import date, timedelta
from decimal import Decimal

import pytest

from monitoring.checks import all_checks
from monitoring.checks.methodology import TO_BE_EXPLAINED
from monitoring.checks.topics import TOPICS
from monitoring.snapshotting.cases import compute
from monitoring.snapshotting.previous import figures_of
from monitoring.workflow.tasklist import DraftPeriod
from satyapan.demo import projects, rulebooks
from snapshots.values import row_key

PERIODS = {
    "solar": lambda *p: projects.power_plant_period(
        projects.power_plant(*p), date(2025, 4, 1), date(2025, 5, 31)
    ),
    "pumps": lambda *p: projects.pumps_period(projects.pumps(*p)),
    "two vintages": lambda *p: projects.pumps_period(projects.pumps(*p), date(2026, 3, 1), date(2026, 4, 30)),
    "factory": lambda *p: projects.factory_period(projects.factory(*p)),
    **{project.__name__: lambda *p, project=project: project(*p)[1] for project in rulebooks.ONE_OF_EACH},
}
TAKEN = {}


class Edited:
    def __init__(self, snapshot):
        self.snapshot = copy.deepcopy(snapshot)

    def item(self, name):
        return next(item for item in self.snapshot["items"] if item["name"] == name)

    def row(self, field, name=None, at=0):
        rows = [row for row in self.snapshot["parameters"] if row["field"] == field]
        return [row for row in rows if name is None or row["item"] == self.item(name)["id"]][at]

    def set(self, field, value, name=None, **more):
        row = self.row(field, name)
        row.update({"value": value, "shown": str(value), **more})
        row["wording"]["choice"] = row["shown"]

    def add(self, like, field, value, **more):
        """A row for the same item and stage as another."""
        row = {**copy.deepcopy(like), "field": field, "value": value, "shown": str(value), **more}
        row["key"] = row_key(row["vintage"], row["item"], field)
        row["wording"]["choice"] = row["shown"]
        row.pop("needs_evidence", None)
        self.snapshot["parameters"].append(row)

    def twin(self, name):
        """A copy of an item and all under it, with " 2" after its name."""
        ids = {self.item(name)["id"]}
        for item in list(self.snapshot["items"]):
            if item["id"] in ids or item["parent"] in ids:
                ids.add(item["id"])
                place = {"parent": f"{item['parent']}2"} if item["name"] != name else {"name": f"{name} 2"}
                self.snapshot["items"].append({**item, "id": f"{item['id']}2", **place})
        for row in copy.deepcopy([row for row in self.snapshot["parameters"] if row["item"] in ids]):
            row |= {"item": f"{row['item']}2", "heading": row["heading"].replace(name, f"{name} 2")}
            self.snapshot["parameters"].append(
                {**row, "key": row_key(row["vintage"], row["item"], row["field"])}
            )

    def readings(self, field, name=None):
        return self.row(field, name)["value"]["readings"]

    def scale(self, field, factors, name=None):
        """Multiply readings, by their places."""
        for place, factor in factors.items():
            reading = self.readings(field, name)[place]
            reading["mwh"] = format(Decimal(reading["mwh"]) * Decimal(factor), "f")

    def follows(self, earlier):
        self.snapshot["previous"] = figures_of(earlier.snapshot)

    def checks(self):
        found = all_checks(self.snapshot, compute(self.snapshot, [], {}))
        assert all(check["severity"] == "note" or check["code"] in TOPICS for check in found)
        return found

    def raised(self, code):
        return [check for check in self.checks() if check["code"] == code]

    def only(self, code, field, *words, severity=None):
        """The one such check, which must lie on that field and say these words."""
        (check,) = self.raised(code)
        assert (check["key"] or "").rpartition(".")[2] == field
        assert all(word in check["message"] for word in words), check["message"]
        assert severity in (None, check["severity"])
        return check


def on_the_data(checks):
    """Those that block, less the ones that every project raises if it only names its methodology."""
    return [c for c in checks if c["severity"] == "blocking" and c["code"] not in TO_BE_EXPLAINED]


def shifted(day, days):
    return (date.fromisoformat(day) + timedelta(days=days)).isoformat()


@pytest.fixture
def take(db, request):
    def take(name):
        if name not in TAKEN:
            TAKEN[name] = DraftPeriod(PERIODS[name](*request.getfixturevalue("parties"))).snapshot
        return Edited(TAKEN[name])

    return take
