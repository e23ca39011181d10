"""A huge definition is refused at once, and a definition's markup and formulas stay text."""

from datetime import date

import pytest
from django.urls import reverse

from calc.formulas.reading import parsed
from calc.questions.model import AMOUNT
from common.errors import Refused
from methodologies.deciding import decide
from methodologies.examining import examine
from registry.public import cad_trust
from satyapan.demo import methodologies, steps
from tests.crawling import body_of
from tests.methodologies.made_up import drafted, published
from tests.monitoring.outcomes import outcome_of
from tests.pages import client_of
from tests.satyapan.test_hostile_text import NAME, TAG, WORDS, holds_as_text
from tests.verification.test_printed_reports import monitoring_html

UNIT, CHOICE = f"{TAG}>{{0}}", f"={TAG}>{{0}}%s"
SAID = {"label": NAME, "help": WORDS, "clause": NAME, "source": NAME}
ASKED = SAID | {"evidence": WORDS}
FORMULA = f'if(k == "{CHOICE}", N + M, M) * EF'
HOSTILE = {
    **{"code": NAME, "version": UNIT, "title": NAME, "summary": WORDS, "basis": WORDS, "units": [UNIT]},
    "parameters": [
        {"symbol": "N", "unit": UNIT, "given": "metered", "side": "low", **ASKED},
        {"symbol": "M", "unit": UNIT, **ASKED},
        {"symbol": "k", "given": "design", "choices": [CHOICE, "b"], "choice_labels": {CHOICE: NAME}} | ASKED,
        {"symbol": "EF", "unit": f"tCO2/{UNIT}", "value": "0.25", **SAID},
    ],
    "equations": [{"symbol": "BE", "formula": FORMULA, "role": "baseline", **SAID}],
    "conditions": [{"id": "kind", "test": f'k == "{CHOICE}"', **ASKED}, {"id": "said", **ASKED}],
    "examples": [{"name": NAME, "values": {"N": "3", "M": "1", "k": CHOICE}, "expected": {"BE": "1"}}],
}


def test_too_much_formula_is_refused_before_any_is_read(parties):
    registrar = parties[2]["admin"]
    draft = drafted(registrar)
    huge = [{"symbol": f"E{n}", "unit": "1", "formula": f"{n + 100}" + "+1" * 998} for n in range(500)]
    read = parsed.cache_info().misses
    with pytest.raises(Refused, match=r"equations\[75\]\.formula: .* over 150,000 characters"):
        drafted(registrar, equations=huge)
    draft.document["equations"] = huge
    assert [problem.entry["symbol"] for problem in examine(draft).problems] == ["E75"]
    assert parsed.cache_info().misses == read


@pytest.mark.long
def test_a_definitions_text_stays_text(parties, monkeypatch):
    registrar = parties[2]["admin"]
    methodology = published(registrar, **HOSTILE)
    decide(registrar, methodology.id, "confirmed", seen="1", reason=WORDS)
    monkeypatch.setattr(steps, "shipped", lambda code: methodology)
    work = steps.Steps.create(*parties, title="Kilns", state="Goa", yearly_tonnes=900, methodology=NAME)
    methodologies.state_eligibility(work, "said", k=CHOICE)
    work.register()
    methodologies.add_gauge(work, NAME, "GAUGE-1")
    period = work.open(date(2025, 4, 1), date(2025, 4, 30))
    work.type_monthly(period, NAME, "300", direction=AMOUNT)
    work.answer(period, methodologies.FIGURES, p_M="100")
    run = outcome_of(work, period).run

    entity = client_of(work.preparer)
    urls = [
        methodology.get_absolute_url(),
        reverse("project-new"),
        reverse("project-new-under", args=[methodology.id]),
        work.project.get_absolute_url(),
        reverse("plan-item", args=[work.project.id, work.item_id(methodologies.ELIGIBILITY)]),
        period.get_absolute_url(),
        reverse("period-result", args=[period.id]),
    ]
    pages = [entity.get(url).content.decode() for url in urls]
    pages.append(client_of(registrar).get(drafted(registrar, **HOSTILE).get_absolute_url()).content.decode())
    for page in (*pages, monitoring_html(run)):
        assert TAG not in page and "&lt;x-hostile&gt;{{7*7}}{0}%s" in page
    workbook = entity.get(reverse("run-workbook", args=[run.id, period.vintages[0].label]))
    assert holds_as_text("audit.xlsx", body_of(workbook))
    [record] = cad_trust.export(registrar).records["methodology"]
    assert record["fields"]["methodologyCode"] == NAME
