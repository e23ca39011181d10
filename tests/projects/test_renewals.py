"""A crediting period is renewed within the scheme's limits, and no other day ever earns a credit."""

from datetime import date
from decimal import Decimal

import pytest
from django.urls import reverse

from activity import timeline
from common.errors import Refused, Stale
from monitoring.access import evidence_visible_to
from monitoring.metering.coverage import due_meters
from monitoring.workflow.tasklist import DraftPeriod
from projects import engagements, services
from projects.crediting import crediting_periods
from projects.details import estimate_for
from projects.models import Project
from projects.plan.answer_set import AnswerSet
from projects.plan.answers import AnswerInput
from projects.revisions import proposing, renewing
from registry.models import Overlap
from satyapan.demo import methodologies, projects
from satyapan.demo.papers import paper
from satyapan.demo.revising import Revising
from tests.api.programs import Program
from tests.monitoring.outcomes import outcome_of
from tests.pages import client_of, send, text_of
from tests.projects.renewing import (
    FIRST,
    LAST,
    confirm_options,
    register_as_renewable,
    renewed,
    started,
    terms_of,
)
from tests.registry.test_scheme import change
from tests.verification.test_printed_reports import monitoring_html, words

APRIL, MAY = (date(2025, 4, 1), LAST), (FIRST, date(2025, 5, 31))
POINT = "132 kV substation"
FIXED = {"fixed_ef_edition": "19.0", "fixed_ef_years": "2022-23", "fixed_ef_page": "1"}


@pytest.fixture
def ended(parties):
    return register_as_renewable(projects.pumps(*parties))


def days_of(steps):
    return [(one.start, one.end) for one in crediting_periods(steps.project)]


def test_the_kind_of_period_sets_its_length_and_a_fixed_one_is_never_renewed(parties, pumps):
    draft = projects.pumps(*parties, "Another")

    def ask(end):
        draft._detail(services.set_crediting_period, start=date(2025, 4, 1), end=end, is_renewable=True)

    with pytest.raises(Refused, match=r"5 years at most\. Enter 31 Mar 2030"):
        ask(date(2030, 4, 1))
    ask(date(2030, 3, 31))
    with pytest.raises(Refused, match="Only a registered"):
        started(draft)
    with pytest.raises(Refused, match="fixed crediting period"):
        started(pumps)
    change(pumps, most_renewals=0)
    with pytest.raises(Refused, match="allow no renewal"):
        ask(date(2030, 3, 31))


def test_wrong_terms_are_refused_at_their_field(ended):
    sound = vars(terms_of(ended))
    for field, wrong in (
        ("end", {"end": date(2030, 5, 1)}),
        ("end", {"end": LAST}),
        ("document", {"document_id": ended.project.design_document_id}),
        ("document", {"document_id": ended.project.id}),
        ("validated_on", {"validated_on": ended.project.validated_on}),
        ("validated_on", {"validated_on": date(2200, 1, 1)}),
        ("tco2", {"tonnes": [Decimal(1)] * 2}),
        ("tco2", {"tonnes": [Decimal(-1)]}),
    ):
        with pytest.raises(Refused) as refusal:
            started(ended, renewing.RenewalTerms(**sound | wrong))
        assert refusal.value.field == field
    assert not ended.project.revisions.exists()


def test_only_an_approved_renewal_adds_days_and_no_period_spans_two(ended):
    def is_closed():
        with pytest.raises(Refused, match="only once the registry has approved a renewal"):
            ended.open(*MAY)
        return days_of(ended) == [APRIL]

    revising = started(ended)
    with pytest.raises(Refused, match="to confirm"):
        revising.send()
    with pytest.raises(Refused, match="A renewal starts on 1 May 2025"):
        seen = proposing.token(revising.revision)
        proposing.describe_revision(ended.preparer, revising.id, seen=seen, reason="-", applies_from=LAST)
    confirm_options(revising)
    assert is_closed()
    revising.send()
    with pytest.raises(Refused, match="with the registry"):
        renewing.change_renewal(ended.preparer, revising.id, terms_of(ended), seen="")
    assert is_closed()
    revising.send_back("The last day is wrong.")
    seen, shorter = proposing.token(revising.revision), terms_of(ended, end=date(2025, 12, 31))
    renewing.change_renewal(ended.preparer, revising.id, shorter, seen=seen)
    with pytest.raises(Stale):
        renewing.change_renewal(ended.preparer, revising.id, shorter, seen=seen)
    revising.send()
    revising.approve()
    assert days_of(ended) == [APRIL, (FIRST, date(2025, 12, 31))]
    with pytest.raises(Refused, match="A crediting period ends on 30 Apr 2025"):
        ended.open(LAST, FIRST)
    with pytest.raises(Refused, match="1 Apr 2025 to 31 Dec 2025"):
        ended.open(FIRST, date(2026, 1, 1))
    # Days of the first crediting period cannot be passed over in silence.
    skipping = DraftPeriod(projects.pumps_period(ended, *MAY))
    assert any("No period covers 1 Apr 2025" in check["message"] for check in skipping.checks)


def test_the_settings_limit_when_and_how_often_up_to_the_day_of_approval(ended):
    renewed(ended)
    later = {"end": date(2031, 4, 30), "tonnes": [Decimal(1)] * 5}
    with pytest.raises(Refused, match="dated 1 May 2025 or later"):
        started(ended, terms_of(ended, "Third", validated_on=date(2025, 4, 25), **later))
    with pytest.raises(Refused, match="of an earlier crediting period"):
        started(ended, terms_of(ended, validated_on=date(2026, 1, 5), **later))
    confirm_options(
        revising := started(ended, terms_of(ended, "Third", validated_on=date(2026, 1, 5), **later))
    )
    revising.send()
    for tighter, why in (
        ({"renewable_crediting_years": 4}, "4 years at most"),
        ({"most_renewals": 1}, "last"),
    ):
        change(ended, **tighter)
        with pytest.raises(Refused, match=why):
            revising.approve()
    change(ended, renewable_crediting_years=5, most_renewals=2)
    revising.approve()
    assert "allow 2 renewals" in renewing.starting_obstacles(ended.project)[0]
    change(ended, most_renewals=3)
    assert "renew it from 1 May 2030" in renewing.starting_obstacles(ended.project)[0]
    ended.add_meter("New motors", "OLD", (date(2020, 1, 1), "0.05"))
    assert [item.name for item, _ in due_meters(Project.objects.all())] == ["OLD"]


def test_a_fixed_factor_is_stated_afresh_and_the_registry_is_told_if_it_is_the_same(parties):
    steps = projects.power_plant(*parties)
    factor = AnswerInput("0.7", note="CEA's margin.")
    steps.change(POINT, factor_option="fixed", fixed_ef=factor, **FIXED)
    revising = started(register_as_renewable(steps))
    confirm_options(revising)
    assert "Baseline emission factor; CEA edition" in proposing.obstacles(revising.revision)[0]
    url = reverse("plan-item", args=[steps.project.id, steps.item_id(POINT)]) + "?plan=1"
    typed = {"recipient": "grid", "pooled": "no", "factor_option": "fixed", "fixed_ef__note": "As before."}
    send(client_of(steps.preparer), url, name=POINT, fixed_ef="0.7", **typed, **FIXED)
    [cited] = AnswerSet(steps.project, 1).node(steps.item_id(POINT)).answers["fixed_ef"].evidence
    assert cited["name"] == "revalidated.pdf"
    revising.send()
    assert ["same as in the last crediting period" in c for c in proposing.cautions(revising.revision)] == [
        True
    ]
    revising.send_back("Use newer data.")
    revising.change(POINT, fixed_ef=AnswerInput("0.6", note="Newer data."))
    revising.send()
    revising.approve()
    factors = [AnswerSet(steps.project, v).node(steps.item_id(POINT))["fixed_ef"] for v in (0, 1)]
    assert factors == ["0.7", "0.6"]
    with pytest.raises(Refused, match="fixed for the crediting period"):
        steps.change(POINT, fixed_ef=factor)


def test_under_a_methodology_its_figures_are_asked_again_and_a_failed_condition_is_shown(parties):
    steps = projects.pumps(*parties, methodology=methodologies.EFFICIENCY)
    methodologies.saves_electricity(steps)
    steps.change(methodologies.ELIGIBILITY, not_obligated="no")
    revising = started(register_as_renewable(steps))
    stated = AnswerSet(steps.project, 1).node(steps.item_id(methodologies.ELIGIBILITY))
    assert (stated["started_on"], stated["p_n_history"]) == ("2025-01-06", None)
    revising.change(methodologies.ELIGIBILITY, p_n_history="3")
    revising.change("Old motors", mwh_per_unit="0.5", past_units="7800")
    confirm_options(revising)
    revising.send()
    steps.project.methodology.decisions.create(number=1, kind="withdrawn", by=steps.registry["admin"])
    failed, withdrawn = proposing.cautions(revising.revision)
    assert "Only a non-obligated entity" in failed and "is withdrawn" in withdrawn


def test_a_renewal_frees_the_fuel_mix_but_not_a_role_and_abandoning_it_leaves_no_trace(parties):
    steps = projects.factory(*parties)
    steps.add("fuel", "Oil", "Gas engine", fuel="gas_diesel_oil", unit="t", laboratory="none", gauge="meter")
    steps.change("Spinning mill", fuel_mix="extremes")
    steps.change("Gas engine", has_history="no")
    before = AnswerSet(register_as_renewable(steps).project).rows()
    revising = started(steps)
    revising.change("Spinning mill", fuel_mix="monitored")
    with pytest.raises(Refused, match="fixed for the crediting period"):
        revising.change("New ring frames", role="baseline")
    revising.abandon()
    assert AnswerSet(steps.project).rows() == before and renewing.starting_obstacles(steps.project) == []


@pytest.mark.long
def test_a_deficit_crosses_the_renewal_and_each_period_states_its_own_crediting_period(ended):
    first = projects.pumps_period(ended, *APRIL, old="100", new="150")
    deficit = -Decimal(outcome_of(ended, first).totals["reductions_tco2"])
    as_submitted = DraftPeriod(first).snapshot["project"]
    renewed(ended, terms_of(ended, validator=ended.acva.organisation.name))
    assert DraftPeriod(first).snapshot["project"] == as_submitted
    assert engagements.objections_to(ended.acva.organisation, ended.project, by=LAST) == []
    second = projects.pumps_period(ended, *MAY)
    with pytest.raises(Refused, match="validated this project"):
        ended.submit(second)
    change(ended, validator_may_verify=True)
    outcome = outcome_of(ended, second)
    assert deficit > 0 and outcome.credits == int(Decimal(outcome.totals["reductions_tco2"]) - deficit)
    assert estimate_for(outcome.run.snapshot["project"], *MAY) == 310
    assert "was renewed from 1 May 2025" in next(
        c["message"] for c in outcome.checks if c["code"] == "plan_revised"
    )
    printed = words(monitoring_html(outcome.run))
    assert "1 May 2025 to 30 Apr 2026: number 2, by renewal" in printed and "Version 2.0" in printed


@pytest.mark.long
def test_a_meter_that_another_project_plans_for_the_new_days_is_noted_before_approval(parties):
    steps = register_as_renewable(projects.power_plant(*parties))
    other = projects.power_plant(*parties, "Its successor")
    other._detail(services.set_crediting_period, start=FIRST, end=date(2035, 4, 30))
    other.send_for_registration()

    def meters_noted():
        steps.work()
        return Overlap.objects.filter(kind="meter").count()

    confirm_options(revising := started(steps))
    assert meters_noted() == 0
    revising.send()
    assert meters_noted() == 1
    revising.send_back("Whose meter is it?")
    assert meters_noted() == 0


@pytest.mark.long
def test_on_the_pages(ended):
    entity, registrar = client_of(ended.preparer), ended.registry["admin"]
    assert "Renew the crediting period" in text_of(entity.get(ended.project.get_absolute_url()))
    typed = {"version": "2", "validator": "<b>Bureau</b>", "validated_on": "20/04/2025", "year_1": "900"}
    url, document = reverse("renewal-new", args=[ended.project.id]), paper("new.pdf", "Design", "2")
    refused = send(entity, url, end="01/05/2030", document=document, **typed)
    assert list(refused.context["form"].errors) == ["end"]
    send(entity, url, end="30/04/2030", kept=refused.context["form"].data["kept"], **typed)
    renewal = ended.project.revisions.get()
    assert renewal.estimates == ["900"] * 5
    send(entity, reverse("renewal-change", args=[renewal.id]), end="30/04/2027", year_2="800", **typed)
    assert "state the options and fixed factors" in text_of(entity.get(renewal.get_absolute_url()))
    confirm_options(Revising(ended, renewal.id))
    assert not evidence_visible_to(registrar).filter(name="new.pdf").exists()
    send(client_of(ended.entity["signatory"]), reverse("revision-submit", args=[renewal.id]), declared="on")
    assert evidence_visible_to(registrar).filter(name="new.pdf").exists()
    page = text_of(client_of(registrar).get(renewal.get_absolute_url()))
    assert "1 May 2025 to 30 Apr 2027" in page and "<b>Bureau</b>" in page and "800 tCO₂e" in page
    send(client_of(registrar), reverse("revision-approve", args=[renewal.id]))
    assert "1 May 2025 to 30 Apr 2027 30 Apr 2029" in text_of(entity.get(ended.project.get_absolute_url()))
    assert next(timeline.entries(registrar, ended.project)).text.startswith("Crediting period renewed")


def test_in_the_api(ended):
    entity = Program(ended.entity["signatory"])
    terms = {"end": "2026-04-30", "version": "2", "validator": "Bureau", "validated_on": "2025-04-20"}
    terms["document"] = entity.upload(ended.project.id, "new.txt", "Revalidated")
    route = f"projects/{ended.project.id}/"
    assert entity.get(route)["is_renewable"]
    assert list(entity.refused(400, "post", f"{route}renewals/", tco2=[], **terms)) == ["tco2"]
    made = entity.post(f"{route}renewals/", tco2=["900"], **terms)
    assert (made["is_renewal"], made["applies_from"]) == (True, "2025-05-01") and made["obstacles"]
    changed = entity.put(f"revisions/{made['id']}/renewal/", seen=made["seen"], tco2=["800"], **terms)
    assert changed["renewal"]["estimates"] == [{"start": "2025-05-01", "end": "2026-04-30", "tco2": "800"}]
