"""A period's parameters, as the entity enters them."""

from typing import Any

from rest_framework import serializers

from api.calls import Call
from api.replies import Check, Reply, decimal, obstacle_list, seen_token, texts
from api.resources import finders, questions
from api.routing import Routes
from api.shapes import seen, shape
from calc.questions.model import Node
from common.canonical import fingerprint
from monitoring import editions, periods
from monitoring.models import Period
from monitoring.sheet import VintageSheet, sheet_for
from monitoring.tasklist import Draft
from monitoring.views.spots import Spot

routes = Routes("Period data")


class PeriodItem(questions.Item):
    vintage = serializers.CharField()
    faults = texts("Why the calculation refuses what was given.")


class NewerCea(Reply):
    parameters = texts("The keys of those that would change.")
    change_tco2 = decimal("In the reductions, once the draft can be calculated.", allow_null=True)


class Data(Reply):
    is_editable = serializers.BooleanField()
    items = PeriodItem(many=True, help_text="Each that has questions, once for each vintage.")
    obstacles = obstacle_list()
    checks = Check(many=True, help_text="What the verifier will be told.")
    newer_cea = NewerCea(allow_null=True)
    seen = seen_token()


def _item(draft: Draft, sheet: VintageSheet, node: Node) -> dict[str, Any]:
    faults = [fault["message"] for fault in draft.faults_of(sheet.vintage, node.id)]
    return questions.presented(sheet, node) | {"vintage": sheet.vintage, "faults": faults}


def _data(period: Period) -> dict[str, Any]:
    draft = Draft(period)
    update = editions.update_for(draft)
    return {
        "is_editable": period.is_editable,
        "items": [_item(draft, s, node) for s in draft.sheets for node in s.root.walk() if s.questions(node)],
        "obstacles": draft.obstacles,
        "checks": draft.checks,
        "newer_cea": update
        and {"parameters": [r["key"] for r, _ in update.rows], "change_tco2": update.tonnes},
        "seen": fingerprint(draft.snapshot),
    }


@routes.at("periods/<uuid:id>/data/", "period-data", finders.working_period).get(Data)
def read_all(call: Call, period: Period) -> dict[str, Any]:
    """Read a period's questions, its answers, and what it still needs."""
    return _data(period)


one = routes.at(finders.SPOT, "period-item", finders.spot)


@one.get(PeriodItem)
def read(call: Call, spot: Spot) -> dict[str, Any]:
    """Read one item's questions for one vintage."""
    return _item(Draft(spot.sheet.period), spot.sheet, spot.node)


@one.patch(shape("Answers", seen=seen("the item"), answers=questions.answers_field()), PeriodItem)
def answer(call: Call, spot: Spot) -> dict[str, Any]:
    """Answer an item's questions for one vintage.

    All the answers are saved, or none. The reply has any further questions that they call for.
    """
    period, vintage, item_id = spot.sheet.period, spot.sheet.vintage, spot.node.id
    call.has_seen(spot.sheet.revision(item_id), spot.node.name)
    entries = questions.entries_of(spot.sheet, item_id, call.given.get("answers", {}))
    periods.save_parameters(call.actor, call.id, vintage, item_id, seen=call.given["seen"], entries=entries)
    sheet = sheet_for(period, vintage)
    return _item(Draft(period), sheet, sheet.node(item_id))


latest_cea = routes.at("periods/<uuid:id>/latest-cea/", "period-latest-cea", finders.working_period)


@latest_cea.post(shape("LatestCea", seen=seen("the period's `data/`")), Data)
def use_latest_cea(call: Call, period: Period) -> dict[str, Any]:
    """Move the period to the latest CEA data."""
    call.has_seen(fingerprint(Draft(period).snapshot), "The period's data")
    editions.use_latest(call.actor, call.id)
    return _data(period)
