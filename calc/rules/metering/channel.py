"""One series of readings, such as a meter's export register, and which way caution lies for it."""

from dataclasses import dataclass, replace

from calc.figures import Expression, Figure, derive, highest, lowest
from calc.metering_policy import Use
from calc.parsing.case import Case
from calc.parsing.fields import Field
from calc.parsing.measures import Measure
from calc.rulings import Ruling
from calc.topics import Topic


@dataclass(frozen=True)
class Channel:
    field: Field
    topic: Topic
    case: Case
    use: Use
    is_subtracted: bool = False
    part_of: str = ""  # the path of the quantity that it is added to, or subtracted from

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

    def mwh(self, name: str, symbol: str) -> Measure:
        return Measure(name, symbol, "MWh", self.topic)

    def figure(self, field: Field, measure: Measure) -> Figure:
        return field.figure(measure)

    def step(self, name: str, symbol: str, definition: Expression, unit: str = "MWh") -> Figure:
        return derive(self.field.label(name), symbol, definition, unit, self.topic)

    def reading_step(
        self, name: str, definition: Expression, symbol: str = "reading", unit: str = "MWh"
    ) -> Figure:
        return replace(self.step(name, symbol, definition, unit), is_reading=True)

    def rely_on(self, ruling: Ruling) -> None:
        notes = self.case.notes
        if all(relied.code != ruling.code for relied in notes.rulings):
            notes.rely_on(replace(ruling, topic=self.topic))
