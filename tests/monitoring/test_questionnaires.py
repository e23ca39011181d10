"""Seeded walks through the questions of every rulebook and shipped methodology."""

import random
from datetime import date
from decimal import Decimal

import pytest

from calc.questions.model import Origin, QuestionKind
from calc.rulebooks import RULEBOOKS
from methodologies.shipped import definitions
from monitoring.periods.answer_set import answer_set_for
from monitoring.workflow.tasklist import DraftPeriod
from projects.plan.answer_set import AnswerSet
from projects.plan.answers import AnswerInput
from satyapan.demo.steps import Steps

PLAUSIBLE = {
    "%": "60",
    "tCO₂/GJ": "0.08",
    "tCO₂/MWh": "0.8",
    "kg/m³": "830",
    "MW": "0.001",
    "months": "36",
    "GJ": "100",
}
PLAUSIBLE |= {
    "tdl": "4",
    "error": "0.1",
    "r_squared": "0.9",
    "steam_celsius": "300",
    "steam_mpa": "2",
    "mw": "0.00001",
}
PLAUSIBLE |= {
    "condensate_celsius": "80",
    "feed_celsius": "30",
    "steam_tonnes": "40",
    "proxy_mwh": "0.001",
    "h": "5",
}
PLAUSIBLE |= {
    "condensate_tonnes": "9",
    "feed_tonnes": "9",
    "tco2": "90000",
    "t": "50",
    "kl": "50",
    "periods": "1",
    "p_s_measured": "0.02",
}


def answer_anyhow(chance, answer_set, node, question):
    if question.kind == QuestionKind.NUMBER:
        if Origin.IPCC in question.origins and (question.field.endswith("ncv") or chance.random() < 0.5):
            return AnswerInput(origin=Origin.IPCC)
        value = PLAUSIBLE.get(question.field) or PLAUSIBLE.get(
            question.unit, str(min(max(question.minimum, 20), question.maximum or 20**9))
        )
    elif question.field in ("fuel", "unit"):
        value = chance.choice(
            ["gas_diesel_oil", "residual_fuel_oil"] if question.field == "fuel" else ["t", "kl"]
        )
    elif question.field == "has_history" or (node.kind, question.field) == ("other", "role"):
        value = "yes" if node.kind == "plant" else "baseline"
    elif question.field == "startup" or question.field == "pooled":
        value = "no"
    elif question.field == "period_heat":
        value = "allocate"
    elif question.kind in (QuestionKind.CHOICE, QuestionKind.GRID_DATA):
        offered = [value for value, _ in answer_set.choices(question)]
        value = chance.choice([v for v in offered if not getattr(question.choice(v), "refusal", "")])
    else:
        last = date(2025, 3, 31) if question.field.endswith(("_to", "last_day")) else date(2023, 1, 1)
        value = {QuestionKind.DATE: last, QuestionKind.YEAR: 2024, QuestionKind.TEXT: "Some words"}[
            question.kind
        ]
    return AnswerInput(value, question.origins[0], note="Because.")


def fill_in(answer_set_of, save):
    """Answer whatever is asked, until nothing is."""
    while True:
        answer_set = answer_set_of()
        asked = (
            (node, question) for node in answer_set.root.walk() for question in answer_set.questions(node)
        )
        lacking = [(n, q) for n, q in asked if n[q.field] is None and not (q.optional or q.is_worked_out)]
        if not lacking:
            return
        save(lacking[0][0], lacking[0][1], answer_set)


WALKS = [(rulebook, seed) for rulebook in RULEBOOKS for seed in range(4)]
WALKS += [(methodology.code, seed) for methodology in definitions() for seed in range(2)]


@pytest.mark.parametrize(("rules", "seed"), WALKS)
@pytest.mark.long
def test_whatever_the_answers_the_forms_ask_for_all_that_the_engine_needs(parties, rules, seed):
    chance = random.Random(f"{rules} {seed}")
    under = {"rulebook": rules} if rules in RULEBOOKS else {"methodology": rules, "activity": ""}
    about = {"title": "Any", "state": "Goa", "parent_methodology": "Any", **under}
    steps = Steps.create(*parties, yearly_tonnes=1, **about)

    def plan(node, question, answer_set):
        steps.change(node.name, **{question.field: answer_anyhow(chance, answer_set, node, question)})

    def wanted():
        answer_set = AnswerSet(steps.project)
        for node in answer_set.root.walk():
            for part in answer_set.questionnaire.parts(node):
                count = {"source": 2, "fuel": 2, "site": 1, "other": 1, "combustion": seed % 2}
                count = count.get(part.kind, part.required)
                if len(node.parts(part.kind)) < count:
                    return part.kind, f"{part.kind} {len(answer_set.items)}", node.name if node.parent else ""
        return None

    fill_in(lambda: AnswerSet(steps.project), plan)
    while addition := wanted():
        steps.add(*addition)
        fill_in(lambda: AnswerSet(steps.project), plan)
    period = steps.open(date(2025, 4, 1), date(2025, 4, 30))

    def report(node, question, answer_set):
        if question.kind == QuestionKind.METERED:
            steps.type_monthly(
                period,
                node.name,
                Decimal(chance.randint(1, 9)) / 10**question.is_intensive,
                direction=question.direction,
            )
        else:
            entry = answer_anyhow(chance, answer_set, node, question)
            steps.answer(period, node.name if node.parent else "", **{question.field: entry})

    fill_in(lambda: answer_set_for(period, "2025-26"), report)
    assert DraftPeriod(period).obstacles == []
