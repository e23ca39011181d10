"""No question of any rulebook uses an abbreviation that its form leaves unexplained."""

import random
import re

import pytest

from calc.questions.fields import FIELDS
from calc.questions.model import ROOT, Answer, Node, QuestionKind, Setting
from calc.questions.terms import terms_in, wording
from calc.rulebooks import RULEBOOKS

ABBREVIATION = re.compile(r"\bC\.I+|\b[A-Z]{2,}(?:&C)?\b")
# Known to any plant engineer, part of an example or a numeral, or spelt out where it stands.
PLAIN = {"MW", "AC", "CO", "HSD", "LDO", "SCM", "ISO", "CC", "II", "III"}


def grow(questionnaire, node, chance):
    """Answers at random, so that enough tries meet every question."""
    while unanswered := [q for q in questionnaire.questions(node) if q.field not in node.answers]:
        question = unanswered[0]
        value = chance.choice(question.choices).value if question.kind == QuestionKind.CHOICE else "40"
        node.answers[question.field] = Answer(
            chance.choice([value] * 9 + ["ipcc"] * ("ipcc" in question.origins))
        )
    for part in questionnaire.parts(node):
        for _ in range(1 + (part.kind == "fuel")):
            gaps = frozenset((part.kind, direction) for direction in ("export", "import"))
            setting = Setting(node.setting.policy, gaps, gaps, frozenset([part.kind]))
            node.children.append(Node(part.kind, part.kind, "Any", parent=node, setting=setting))
            grow(questionnaire, node.children[-1], chance)


@pytest.mark.parametrize("rulebook", RULEBOOKS.values(), ids=RULEBOOKS)
def test_every_abbreviation_is_explained_where_it_is_asked(rulebook):
    asked = set()
    for seed in range(40):
        root = Node(ROOT, ROOT, "Any", setting=Setting(rulebook.metering))
        grow(rulebook.questionnaire, root, random.Random(seed))
        asked |= {question for node in root.walk() for question in rulebook.questionnaire.questions(node)}
    assert {question.field for question in asked} <= FIELDS
    used = {(word, question) for question in asked for word in ABBREVIATION.findall(wording(question))}
    assert {"NCV", "CEA"} <= {word for word, _ in used}
    assert not {
        (word, question.label)
        for word, question in used
        if word not in PLAIN and word not in " ".join(terms_in(question))
    }
