"""What a call is about, by the pages' own rules. A write takes the project's lock here."""

from api.calls import Call
from api.routing import Finder
from common.errors import NotFound
from monitoring import lifecycle
from monitoring.access import own_period, visible_period
from monitoring.models import Period
from monitoring.sheet import sheet_for
from monitoring.sight import Sight, sights
from monitoring.views.spots import Spot, burns_fuel
from projects.access import own_project, visible_project
from projects.models import Project


def project(call: Call) -> Project:
    return visible_project(call.actor, call.id, lock=call.is_write)


def working_project(call: Call) -> Project:
    return own_project(call.actor, call.id, lock=call.is_write)


def period(call: Call) -> Sight:
    return sights(call.actor, [visible_period(call.actor, call.id, lock=call.is_write)])[0]


def working_period(call: Call) -> Period:
    return own_period(call.actor, call.id, lock=call.is_write)


def submitted(call: Call) -> Sight:
    sight = period(call)
    sight.submitted()
    return sight


def agencys_own(call: Call) -> Sight:
    sight = period(call)
    if sight.submitted().engagement.acva_id != call.actor.organisation_id:
        raise NotFound
    return sight


def for_party(party: lifecycle.Party, to: str, find: Finder = submitted) -> Finder:
    def find_for_party(call: Call) -> Sight:
        sight: Sight = find(call)
        lifecycle.require_party(call.actor, sight.period, party, to=to)
        return sight

    return find_for_party


teams_own = for_party(lifecycle.TEAM, "change this", agencys_own)
SPOT = "periods/<uuid:id>/data/<slug:vintage>/<uuid:item>/"


def spot(call: Call) -> Spot:
    sheet = sheet_for(working_period(call), call.route["vintage"])
    node = sheet.node(str(call.route["item"]))
    if not sheet.questions(node):
        raise NotFound
    return Spot(call.actor, sheet, node)


def metered(call: Call) -> Spot:
    if not (found := spot(call)).questions:
        raise NotFound
    return found


def fuel(call: Call) -> Spot:
    if not burns_fuel(found := spot(call)):
        raise NotFound
    return found
