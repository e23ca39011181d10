"""An accreditation that was recorded by the CDM's scopes covers what it covered, and no more."""

from importlib import import_module
from itertools import combinations

import pytest
from django.apps import apps
from django.urls import reverse

from accounts.models import Accreditation, Coverage, Sector
from accounts.organisations import accreditation
from projects.activities import ACTIVITIES
from projects.engagements import objections_to
from projects.models import Project
from tests.pages import client_of, send, text_of

# As release 0.1.0 had them.
KINDS_OF_SCOPE = {
    "1": {"solar", "wind", "hydro", "biomass", "own_generation", "other_generation"},
    "2": {"distribution"},
    "3": {"industrial_efficiency", "other_demand"},
    "4": {"waste_energy", "other_manufacturing"},
}
DAYS = {"valid_from": "01/01/2025", "valid_to": "31/12/2099"}


def carried_over(acva, scopes):
    acva.accreditations.update(sectors=[], cdm_scopes=list(scopes))
    import_module("accounts.migrations.0008_sectors").carry_over(apps, None)
    return acva.accreditations.get()


def kinds_covered(held):
    return {kind for kind in ACTIVITIES if held.covers(Project(activity=kind).coverage)}


def test_some_scopes_give_exactly_their_kinds_and_all_four_give_two_sectors(tenants):
    acva = tenants["specimen"].organisation
    for scopes in (chosen for size in (1, 2, 3) for chosen in combinations("1234", size)):
        held = carried_over(acva, scopes)
        assert kinds_covered(held) == set().union(*(KINDS_OF_SCOPE[scope] for scope in scopes))
        assert not any(held.covers(Coverage(sector)) for sector in Sector)
    whole = carried_over(acva, "1234")
    assert [sector for sector in Sector if whole.covers(Coverage(sector))] == ["01", "02"]
    assert kinds_covered(whole) > set().union(*KINDS_OF_SCOPE.values())


def test_a_kind_from_another_sector_does_not_widen_a_limit(monkeypatch):
    held = Accreditation(sectors=["01", "02"], cdm_scopes=["1", "4"], is_limited=True)
    monkeypatch.setattr(Project, "sector", Sector.INDUSTRIES)
    assert kinds_covered(held) == KINDS_OF_SCOPE["4"]
    assert not held.covers(Project(activity="").coverage)


def test_the_limit_stays_until_the_registry_lifts_it(pumps):
    acva, project, registrar = pumps.acva.organisation, pumps.project, client_of(pumps.registry["admin"])
    held = carried_over(acva, "3")
    assert objections_to(acva, project) == []
    project.activity = "fuel_switching"
    assert "only a part of sector 02" in objections_to(acva, project)[0]
    assert "record its accreditation by sector" in text_of(registrar.get("/")).lower()
    assert registrar.get(reverse("accredit", args=[acva.id])).context["form"].initial["sectors"] == []

    def correct(**typed):
        return send(
            registrar, reverse("accreditation-correct", args=[held.id]), number="A-9", **DAYS, **typed
        )

    assert "To add a sector" in text_of(correct(sectors=["02", "03"]))
    assert correct(sectors=["01", "02"]).status_code == 302 and objections_to(acva, project)
    assert correct(sectors=["02"], lifts_limit="on").status_code == 302
    assert objections_to(acva, project) == [] and acva not in accreditation.to_record_afresh()
    assert correct(sectors=["02"]).status_code == 302 and objections_to(acva, project)


@pytest.mark.parametrize(("scopes", "is_renewed"), [([], True), (["3", "4"], True), (["4"], False)])
def test_a_renewal_must_cover_all_that_lapses(tenants, scopes, is_renewed):
    held = carried_over(tenants["specimen"].organisation, "3")
    days = {"valid_from": held.valid_to, "valid_to": held.valid_to.replace(year=2096)}
    held.acva.accreditations.create(
        number="A-2", sectors=["01", "02"], cdm_scopes=scopes, is_limited=bool(scopes), **days
    )
    assert accreditation.is_renewed(held) is is_renewed
