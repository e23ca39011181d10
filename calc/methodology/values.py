"""The values of a methodology's parameters. Each is read when a formula first needs it, and once."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from copy import copy
from dataclasses import replace
from fractions import Fraction
from functools import cache

from calc import decimals
from calc.figures import Figure, FigureOrigin
from calc.formulas.expressions import Alias, Chosen
from calc.formulas.inputs import Outcome, Readings, Unknown
from calc.methodology.citing import topic_of
from calc.methodology.definition import Parameter
from calc.methodology.parameters import may_be_negative, objection, request
from calc.methodology.program import GIVEN_BY_THE_ENGINE, Program
from calc.parsing.case import Case
from calc.parsing.field_names import FieldTree, field_tree_of, unknown_members
from calc.parsing.fields import Field
from calc.parsing.measures import Measure
from calc.parsing.refusals import Refusal, UncitedFault
from calc.parsing.schema import shared_schema
from calc.rules.metering import Series, paired, read_series
from calc.units import Unit
from phrases import _

_NOT_AMOUNTS = ("power", "area")  # they do not add up over time


class Values:
    """`given` supplies the engine's own symbols. A series is metered over the days of `case`."""

    def __init__(
        self, program: Program, field: Field, case: Case, given: Mapping[str, Callable[[], Figure]]
    ) -> None:
        self.program, self.field, self.case, self._given = program, field, case, given
        stated = field.value if isinstance(field.value, Mapping) else {}
        self.series = frozenset(
            symbol
            for symbol, parameter in program.parameters.items()
            if isinstance(stated.get(symbol), Mapping) and parameter.value is None and not parameter.choices
        )
        self._read: dict[str, Outcome | Series] = {}
        self._paired: dict[frozenset[str], Readings | Unknown] = {}

    def faults(self) -> Iterator[UncitedFault]:
        """Of what is stated, whether or not a formula needs it. A series is metered only if one does."""
        if not isinstance(self.field.value, Mapping):
            if self.field.given:
                yield self.field.problem(
                    _("Give each value under its parameter's symbol, in curly brackets.")
                )
            return
        for symbol in map(str, self.field.value):
            field, parameter = self.field[symbol], self.program.parameters.get(symbol)
            if symbol in self.series:
                yield from unknown_members(field.value, _series_fields(), field.path)
            elif parameter is None:
                yield field.problem(self._not_a_parameter(symbol), topic_of(self.program.definition))
            elif parameter.value is not None and field.given:
                message = _(
                    "The methodology fixes {symbol} at {value}, and that cannot be replaced. Remove this."
                )
                yield self.fault(symbol, message.format(symbol=symbol, value=parameter.value))
            elif is_stated(field) and isinstance(found := self.source(symbol), Unknown):
                yield from found.faults

    def source(self, symbol: str) -> Outcome | Series:
        if symbol not in self._read:
            try:
                self._read[symbol] = self._first_reading(symbol)
            except Refusal as refusal:
                self._read[symbol] = Unknown(refusal.problems)
        return self._read[symbol]

    def value(self, symbol: str) -> Outcome | None:
        found = self.source(symbol)
        return found.total if isinstance(found, Series) else found

    def paired(self, series: frozenset[str]) -> Readings | Unknown:
        if series not in self._paired:
            try:
                self._paired[series] = self._pair(sorted(series))
            except Refusal as refusal:
                self._paired[series] = Unknown(refusal.problems)
        return self._paired[series]

    def is_typed_total(self, symbol: str, *, surely: bool) -> bool:
        """It surely is if it is an amount, and could have been metered. It may be if it is either."""
        parameter = self.program.parameters.get(symbol, Parameter(symbol=symbol))
        if symbol in self.series or parameter.intensive or parameter.value is not None:
            return False
        is_fraction = parameter.unit == "1" and decimals.exact(parameter.max or 2) <= 1
        signs = [bool(parameter.side) and not is_fraction, _is_amount(self.program.units[symbol])]
        return (all if surely else any)(signs)

    def fault(self, symbol: str, message: str) -> UncitedFault:
        topic = topic_of(self.program.definition, self.program.parameters.get(symbol))
        return self.field[symbol].problem(message, topic)

    def aside(self, replacing: Mapping[str, Series] | None = None) -> Values:
        """The same values. Whatever more is read of them raises no check, and carries nothing over."""
        other = copy(self)
        other.case = Case(self.case.field.value, self.case.metering, self.field.without)
        other.field = replace(self.field, notes=other.case.notes)
        other._read = {**self._read, **(replacing or {})}
        other._paired = {key: each for key, each in self._paired.items() if key.isdisjoint(replacing or ())}
        return other

    def metered(self, parameter: Parameter, field: Field) -> Series:
        measure = Measure(
            parameter.label or parameter.symbol,
            parameter.symbol,
            parameter.unit,
            topic_of(self.program.definition, parameter),
            limits=(parameter.min, parameter.max),
            may_be_negative=may_be_negative(parameter),
        )
        is_high = parameter.side == "high"
        return read_series(field, measure, self.case, is_high_side=is_high, intensive=parameter.intensive)

    def _first_reading(self, symbol: str) -> Figure | Series:
        if symbol in self._given:
            return self._given[symbol]()
        parameter = self.program.parameters[symbol]
        if symbol not in self.series:
            return self.figure(parameter)
        if not parameter.side:
            message = _(
                "{symbol} is given as readings, so its parameter must state its cautious side: high if "
                "more of it lowers the reductions, and otherwise low."
            ).format(symbol=symbol)
            topic = topic_of(self.program.definition, parameter)
            raise Refusal([UncitedFault(f"{self.program.paths[symbol]}.side", message, topic)])
        return self.metered(parameter, self.field[symbol])

    def figure(self, parameter: Parameter) -> Figure:
        symbol, label = parameter.symbol, parameter.label or parameter.symbol
        topic, origin, path = topic_of(self.program.definition, parameter), FigureOrigin.DEFAULT, None
        if parameter.value is None:
            field = self.field[symbol]
            origin, path = FigureOrigin.INPUT, field.path
        else:
            field = replace(self.field, value=parameter.value)
        if not parameter.choices:
            value = field.number(request(parameter), topic)
            if found := objection(parameter, value):
                raise field.refusal(found, topic)
            return Figure(value, label, symbol, parameter.unit, topic, origin, path=path)
        if not isinstance(field.value, str) or field.value not in parameter.choices:
            raise field.refusal(request(parameter), topic)
        numbers = self.program.scope.numbers_of_texts
        label += f" ({', '.join(f'{numbers[choice]} is {choice}' for choice in parameter.choices)})"
        return Chosen(
            Fraction(numbers[field.value]), label, symbol, "1", topic, origin, path=path, text=field.value
        )

    def _pair(self, symbols: list[str]) -> Readings:
        sources = [source for symbol in symbols if isinstance(source := self.source(symbol), Series)]
        dates, rows = zip(*paired(sources), strict=True)
        parts = {
            symbol: [Alias(figure.value, figure, symbol) for figure in column]
            for symbol, column in zip(symbols, zip(*rows, strict=True), strict=True)
        }
        return Readings(dates, parts)

    def _not_a_parameter(self, symbol: str) -> str:
        if symbol in GIVEN_BY_THE_ENGINE or symbol in self.program.paths:
            return _("{symbol} is worked out, and cannot be given a value. Remove this.").format(
                symbol=symbol
            )
        return _("The methodology has no parameter with this symbol. Correct its spelling, or remove it.")


def is_stated(field: Field) -> bool:
    return field.given and field.value != ""


def _is_amount(unit: Unit) -> bool:
    return bool(unit.kinds) and all(power > 0 and kind not in _NOT_AMOUNTS for kind, power in unit.kinds)


@cache
def _series_fields() -> FieldTree:
    return field_tree_of({"$ref": "#/$defs/metered", "$defs": shared_schema()["$defs"]})
