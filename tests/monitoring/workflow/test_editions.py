"""A new CEA edition: a submission keeps its own, and a draft is told the effect."""

from datetime import date

from django.urls import reverse

from monitoring.results import carry_over
from monitoring.snapshotting.cases import compute
from reference.models import CeaEdition
from satyapan.demo import projects
from tests.pages import client_of, text_of


def publish_a_made_up_edition():
    edition = CeaEdition.objects.create(version="90.0", published=date(2026, 8, 1))
    margins = {"operating_margin": "0.9", "build_margin": "0.5", "combined_margin": "0.700000"}
    edition.years.create(financial_year="2025-26", **margins)


def test_a_draft_is_told_the_effect_in_tonnes_and_can_move(pumps):
    period, client = projects.pumps_period(pumps), client_of(pumps.preparer)
    assert "Newer CEA data" not in text_of(client.get(period.get_absolute_url()))
    publish_a_made_up_edition()
    # 300 MWh saved × 1.04 × (0.704675 − 0.7)
    assert "lower the reductions by 1.459 tCO₂" in text_of(client.get(period.get_absolute_url()))
    assert "Newer CEA data" not in text_of(
        client.post(reverse("period-latest-cea", args=[period.id]), follow=True)
    )
    pumps.submit(period)
    assert period.latest_submission.current_run.outcome.totals["reductions_tco2"] == "218.400000"


def test_a_submission_keeps_its_edition(pumps, in_review):
    publish_a_made_up_edition()
    (vintage,) = compute(in_review.latest_submission.snapshot, [], carry_over.brought_forward(in_review))
    assert vintage.case["grid"]["combined_margin"] == "0.704675"
    refused = client_of(pumps.preparer).post(reverse("period-latest-cea", args=[in_review.id]), follow=True)
    assert "has been submitted" in text_of(refused)
