import re

import pytest

from methodologies.typesetting import marked, typeset


def outline(formula):
    """Its text, with a fraction as {above | below} and each case in square brackets."""
    html = re.fullmatch(r"<span [^>]*>(.*)</span>", re.sub("</?var>", "", typeset(formula)), re.S)[1]
    html = re.sub(r'<span class="fraction"><span>(.*?)</span> <span>(.*?)</span></span>', r"{\1 | \2}", html)
    html = re.sub(r'<span class="case">(.*?) <span class="when">(.*?)</span></span>', r"[\1, \2]", html)
    return re.sub(r"</?span[^>]*>", "", html)


@pytest.mark.parametrize(
    ("formula", "shown"),
    [
        ("(1 - OX) * F_CH4", "(1 − OX) × F<sub>CH4</sub>"),
        ("a * b / c / d * e", "{a × b | c × d} × e"),
        ("(a + b) / (c - d)", "{a + b | c − d}"),
        ("(a + b) * c / d", "{(a + b) × c | d}"),
        ("a - (b - c)", "a − (b − c)"),
        ("-sum(V * w) + min(a, 2)", "−Σ(V × w) + min(a, 2)"),
        ('not a <= b and k != "x"', "not a ≤ b and k is not “x”"),
        ("if(a > b, 1, if(a == b, 2, 3))", "[1, if a &gt; b] [2, if a = b] [3, otherwise]"),
    ],
)
def test_a_formula_keeps_its_meaning(formula, shown):
    assert outline(formula) == shown


@pytest.mark.parametrize("text", ['k == "<b>{0}"', '"><b>{0}'])
def test_text_stays_text_whether_or_not_it_can_be_read(text):
    for html in (typeset(text, symbol="<b>"), marked(text, (1, 4))):
        assert "<b>" not in html and "{0}" in html


def test_the_deepest_formula_is_typeset():
    formula = "1"
    for _ in range(19):
        formula = f"(a or b and not c < d + e * -{formula})"
    assert outline(formula).count("×") == 19
