"""Random formulas that are sound, each with a way to work it out that shares nothing with the engine."""

import operator
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from hypothesis import strategies as st

from tests.calc.methodology.builders import monthly, parameter, term, under

VALUES = {"a": "0.1", "b": "0.3", "c": "7", "M": "2500", "N": "2.5", "kind": "new"}
READINGS = {"V": ["120", "0", "33.3"], "w": ["0.5", "0.45", "0.1"]}
_SIGNS = {"+": operator.add, "-": operator.sub, "*": operator.mul}
_COMPARED = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}


class Formula(NamedTuple):
    text: str
    value: Callable  # of the values. A mass is in tonnes


def _named(symbol, size=1):
    return Formula(symbol, lambda values: Fraction(values[symbol]) * size)


def _number(text):
    return Formula(text, lambda _: Fraction(text))


def _between(sign, left, right):
    apply = (_SIGNS | _COMPARED)[sign]
    return Formula(
        f"({left.text} {sign} {right.text})", lambda each: apply(left.value(each), right.value(each))
    )


def _divided(top, bottom):
    text = f"if({bottom.text} != 0, {top.text} / {bottom.text}, 0)"
    return Formula(text, lambda each: top.value(each) / by if (by := bottom.value(each)) else Fraction(0))


def _negated(inner):
    return Formula(f"(-{inner.text})", lambda values: -inner.value(values))


def _extreme(pick, parts):
    text = f"{pick.__name__}({', '.join(part.text for part in parts)})"
    return Formula(text, lambda values: pick(part.value(values) for part in parts))


def _if(test, first, second):
    text = f"if({test.text}, {first.text}, {second.text})"
    return Formula(text, lambda values: (first if test.value(values) else second).value(values))


def _joined(word, left, right):
    pick = all if word == "and" else any
    return Formula(
        f"({left.text} {word} {right.text})", lambda each: pick(x.value(each) for x in (left, right))
    )


def _denied(inner):
    return Formula(f"(not {inner.text})", lambda values: not inner.value(values))


def _summed(factor):
    def value(values):
        pairs = zip(*(map(Fraction, READINGS[symbol]) for symbol in "Vw"), strict=True)
        return sum(volume / 1000 * share * factor.value(values) for volume, share in pairs)

    return Formula(f"sum(V * w * {factor.text})", value)


def _alike(inner, tests):
    return [
        st.builds(_between, st.sampled_from("+-"), inner, inner),
        st.builds(_negated, inner),
        st.builds(_extreme, st.sampled_from([min, max]), st.lists(inner, min_size=2, max_size=3)),
        st.builds(_if, tests, inner, inner),
    ]


@cache
def _tests(depth):
    choice = st.just(Formula('(kind == "new")', lambda values: values["kind"] == "new"))
    sides = (_numbers(depth), masses(depth))
    compared = st.one_of(st.builds(_between, st.sampled_from(list(_COMPARED)), each, each) for each in sides)
    words = st.sampled_from(["and", "or"])
    return compared | choice | st.builds(_joined, words, compared, compared) | st.builds(_denied, compared)


@cache
def _numbers(depth):
    leaves = st.sampled_from([*map(_named, "abc"), *map(_number, ["1", "3", "0.2", "0.7", "2.1", "1e3"])])
    if not depth:
        return leaves
    inner = _numbers(depth - 1)
    products = [st.builds(_between, st.just("*"), inner, inner), st.builds(_divided, inner, inner)]
    return st.one_of(*products, *_alike(inner, _tests(depth - 1)), leaves)


@cache
def masses(depth=3):
    leaves = st.sampled_from([_named("M", Fraction(1, 1000)), _named("N"), _number("0")])
    if not depth:
        return leaves
    inner, number = masses(depth - 1), _numbers(depth - 1)
    products = [st.builds(_between, st.just("*"), inner, number), st.builds(_divided, inner, number)]
    return st.one_of(*products, *_alike(inner, _tests(depth - 1)), st.builds(_summed, _numbers(0)))


def case_of(formulas, values=VALUES):
    """Each is a baseline term. The last term outweighs them, so that low is the series' cautious side."""
    parameters = [
        *map(parameter, "abc"),
        parameter("M", "kgCO2e"),
        parameter("N", "tCO2"),
        parameter("kind", choices=["new", "old"]),
        parameter("V", "kgCO2", side="low"),
        parameter("w", side="low", intensive=True),
    ]
    terms = [term(formula.text, symbol=f"X{number}") for number, formula in enumerate(formulas)]
    terms.append(term("1e15 * sum(V * w)", symbol="outweighing"))
    return under(terms, parameters, values | {symbol: monthly(*each) for symbol, each in READINGS.items()})
