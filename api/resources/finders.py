"""What a call is about, by the pages' own rules. A write takes the project's lock here."""

from api.calls import Call
from api.routing import Finder
from common.errors import NotFound
from monitoring import lifecycle
from monitoring.access import own_period, visible_period
from monitoring.models import Period
from monitoring.periods.answer_set import answer_set_for
from monitoring.views.item_page import ItemPage, burns_fuel
from monitoring.workflow.summary import PeriodSummary, summarise
from projects.access import own_project, visible_project
from projects.models import Project


def project(call: Call) -> Project:
    return visible_project(call.actor, call.id, lock=call.is_write)


def working_project(call: Call) -> Project:
    return own_project(call.actor, call.id, lock=call.is_write)


def period(call: Call) -> PeriodSummary:
    return summarise(call.actor, [visible_period(call.actor, call.id, lock=call.is_write)])[0]


def working_period(call: Call) -> Period:
    return own_period(call.actor, call.id, lock=call.is_write)


def submitted(call: Call) -> PeriodSummary:
    summary = period(call)
    summary.submitted()
    return summary


def agencys_own(call: Call) -> PeriodSummary:
    summary = period(call)
    if summary.submitted().engagement.acva_id != call.actor.organisation_id:
        raise NotFound
    return summary


def for_party(party: lifecycle.Party, to: str, find: Finder = submitted) -> Finder:
    def find_for_party(call: Call) -> PeriodSummary:
        summary: PeriodSummary = find(call)
        lifecycle.require_party(call.actor, summary.period, party, to=to)
        return summary

    return find_for_party


teams_own = for_party(lifecycle.TEAM, "change this", agencys_own)
ITEM_ROUTE = "periods/<uuid:id>/data/<slug:vintage>/<uuid:item>/"


def item_page(call: Call) -> ItemPage:
    answer_set = answer_set_for(working_period(call), call.route["vintage"])
    node = answer_set.node(str(call.route["item"]))
    if not answer_set.questions(node):
        raise NotFound
    return ItemPage(call.actor, answer_set, node)


def metered(call: Call) -> ItemPage:
    if not (found := item_page(call)).questions:
        raise NotFound
    return found


def fuel(call: Call) -> ItemPage:
    if not burns_fuel(found := item_page(call)):
        raise NotFound
    return found
