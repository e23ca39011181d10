"""One series of readings, such as a meter's export register, and which way caution lies for it."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from calc.decimals import brief
from calc.figures import Expression, Figure, default, derive, highest, lowest
from calc.metering_policy import Use
from calc.parsing.case import Case
from calc.parsing.fields import Field
from calc.parsing.measures import Measure, with_unit
from calc.rules.metering.amounts import AMOUNT
from calc.rulings import Ruling
from calc.topics import Topic
from calc.units import NAMES
from phrases import _


@dataclass(frozen=True)
class Channel:
    field: Field
    topic: Topic
    case: Case
    use: Use
    is_subtracted: bool = False
    part_of: str = ""  # the path of the quantity that it is added to, or subtracted from
    unit: str = "MWh"
    parameter: Measure | None = None  # if it is a methodology's own
    is_intensive: bool = False  # such as a methane fraction, which is neither divided by days nor added up

    @property
    def is_energy(self) -> bool:
        return self.unit in NAMES and NAMES[self.unit][0] == "energy"

    @property
    def reading_symbol(self) -> str:
        """A formula can pair two series' readings, so each goes by its parameter."""
        return f"{self.parameter.symbol}_i" if self.parameter else "reading"

    @cached_property
    def cautious_limit(self) -> Figure | None:
        """The furthest that an intensive quantity can go on its cautious side, if the methodology says."""
        least, most = (self.is_intensive and self.parameter and self.parameter.limits) or (None, None)
        if (limit := most if self.is_high_side else least) is None:
            return None
        which = "highest" if self.is_high_side else "lowest"
        return default(self.field.label(f"{which} possible value"), which, limit, self.unit, self.topic)

    @property
    def is_high_side(self) -> bool:
        """Whether more of it lowers the reductions."""
        return self.use.is_high_side != self.is_subtracted

    @property
    def is_export(self) -> bool:
        return self.use is Use.EXPORT and not self.is_subtracted

    @property
    def has_small_users(self) -> bool:
        return self.case.metering.small_users and self.field["small_users"].is_yes()

    def more_conservative(self, *candidates: Expression) -> Expression:
        return highest(candidates) if self.is_high_side else lowest(candidates)

    def measure(self, name: str, symbol: str) -> Measure:
        return Measure(name, symbol, self.unit, self.topic)

    def reading_measure(self, name: str, symbol: str) -> Measure:
        """Unlike a bill or a share, a reading may be negative if its parameter may."""
        if self.parameter is None:
            return self.measure(name, symbol)
        limits = self.parameter.limits if self.is_intensive else None
        return replace(self.parameter, name=name, symbol=symbol, limits=limits)

    def amount_in(self, record: Field, names: tuple[str, str] = AMOUNT) -> Field:
        """Under either of its names."""
        mwh, value = record[names[0]], record[names[1]]
        if mwh.given and value.given:
            message = _("Give either {0} or {1}, not both. They mean the same.").format(*names)
            raise value.refusal(message, self.topic)
        return value if value.given or (self.parameter and not mwh.given) else mwh

    def in_words(self, amount: Fraction) -> str:
        return with_unit(brief(amount), self.unit)

    def figure(self, field: Field, measure: Measure) -> Figure:
        return field.figure(measure)

    def step(self, name: str, symbol: str, definition: Expression, unit: str = "") -> Figure:
        return derive(self.field.label(name), symbol, definition, unit or self.unit, self.topic)

    def reading_step(self, name: str, definition: Expression, symbol: str = "", unit: str = "") -> Figure:
        return replace(self.step(name, symbol or self.reading_symbol, definition, unit), is_reading=True)

    def rely_on(self, ruling: Ruling) -> None:
        notes = self.case.notes
        if all(relied.code != ruling.code for relied in notes.rulings):
            notes.rely_on(replace(ruling, topic=self.topic))
