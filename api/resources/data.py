"""A period's parameters, as the entity enters them."""

from typing import Any

from rest_framework import serializers

from api.calls import Call
from api.request_serializers import request_serializer, seen
from api.resources import finders, questions
from api.response_serializers import Check, ResponseSerializer, decimal, obstacle_list, seen_token, texts
from api.routing import Routes
from calc.questions.model import Node
from monitoring.models import Period
from monitoring.periods import data_entry
from monitoring.periods.answer_set import VintageAnswerSet, answer_set_for
from monitoring.views.item_page import ItemPage
from monitoring.workflow import cea_updates
from monitoring.workflow.tasklist import DraftPeriod
from snapshots.storage import hash_of

routes = Routes("Period data")


class PeriodItem(questions.Item):
    vintage = serializers.CharField()
    faults = texts("Why the calculation refuses what was given.")


class NewerCea(ResponseSerializer):
    parameters = texts("The keys of those that would change.")
    change_tco2 = decimal("In the reductions, once the draft can be calculated.", allow_null=True)


class Data(ResponseSerializer):
    is_editable = serializers.BooleanField()
    items = PeriodItem(many=True, help_text="Each that has questions, once for each vintage.")
    obstacles = obstacle_list()
    checks = Check(many=True, help_text="What the verifier will be told.")
    newer_cea = NewerCea(allow_null=True)
    seen = seen_token()


def _item(draft: DraftPeriod, answer_set: VintageAnswerSet, node: Node) -> dict[str, Any]:
    faults = [fault["message"] for fault in draft.faults_of(answer_set.vintage, node.id)]
    return questions.presented(answer_set, node) | {"vintage": answer_set.vintage, "faults": faults}


def _data(period: Period) -> dict[str, Any]:
    draft = DraftPeriod(period)
    update = cea_updates.update_for(draft)
    return {
        "is_editable": period.is_editable,
        "items": [
            _item(draft, s, node) for s in draft.answer_sets for node in s.root.walk() if s.questions(node)
        ],
        "obstacles": draft.obstacles,
        "checks": draft.checks,
        "newer_cea": update
        and {"parameters": [r["key"] for r, _ in update.rows], "change_tco2": update.tonnes},
        "seen": hash_of(draft.snapshot),
    }


@routes.at("periods/<uuid:id>/data/", "periods-data", finders.working_period).get(Data)
def read_all(call: Call, period: Period) -> dict[str, Any]:
    """Read a period's questions, its answers, and what it still needs."""
    return _data(period)


one = routes.at(finders.ITEM_ROUTE, "periods-item", finders.item_page)


@one.get(PeriodItem)
def read(call: Call, item_page: ItemPage) -> dict[str, Any]:
    """Read one item's questions for one vintage."""
    return _item(DraftPeriod(item_page.answer_set.period), item_page.answer_set, item_page.node)


@one.patch(
    request_serializer("Answers", seen=seen("the item"), answers=questions.answers_field()), PeriodItem
)
def answer(call: Call, item_page: ItemPage) -> dict[str, Any]:
    """Answer an item's questions for one vintage.

    All the answers are saved, or none. The reply has any further questions that they call for.
    """
    period, vintage, item_id = item_page.answer_set.period, item_page.answer_set.vintage, item_page.node.id
    call.has_seen(item_page.answer_set.revision(item_id), item_page.node.name)
    entries = questions.entries_of(item_page.answer_set, item_id, call.given.get("answers", {}))
    data_entry.save_parameters(
        call.actor, call.id, vintage, item_id, seen=call.given["seen"], entries=entries
    )
    answer_set = answer_set_for(period, vintage)
    return _item(DraftPeriod(period), answer_set, answer_set.node(item_id))


latest_cea = routes.at("periods/<uuid:id>/latest-cea/", "periods-latest-cea", finders.working_period)


@latest_cea.post(request_serializer("LatestCea", seen=seen("the period's `data/`")), Data)
def use_latest_cea(call: Call, period: Period) -> dict[str, Any]:
    """Move the period to the latest CEA data."""
    call.has_seen(hash_of(DraftPeriod(period).snapshot), "The period's data")
    cea_updates.use_latest(call.actor, call.id)
    return _data(period)
