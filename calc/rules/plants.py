"""A captive power plant, and what it did in the case and in the years before the project."""

from functools import cached_property

from calc.figures import Figure
from calc.parsing.entries import stated_id
from calc.parsing.fields import Field
from calc.parsing.measures import Measure
from calc.parsing.refusals import each, gather
from calc.rules.fuels.lines import EarlierFuel, Firing, read_earlier_fuel, read_fuel_line
from calc.rules.heat import read_heat
from calc.topics import Topic
from phrases import _

_GENERATED = Measure(_("electricity generated"), "EG", "MWh", Topic.PLANT_GENERATION)


class PlantRecord:
    """One plant's output and fuel over one period."""

    def __init__(self, field: Field) -> None:
        self.field = field

    @cached_property
    def generated(self) -> Figure:
        return self.field["generated_mwh"].figure(_GENERATED)

    @cached_property
    def heat(self) -> Figure | None:
        """None if the plant made no heat."""
        field = self.field["heat_gj"]
        if not field.present:
            return None
        heat = read_heat(field, Topic.PLANT_HEAT)
        return heat if heat.value > 0 else None

    @cached_property
    def firing(self) -> Firing:
        return Firing(self.field.owner, each(self.field["fuels"].items(), read_fuel_line))

    def validate(self) -> None:
        gather(lambda: self.generated, lambda: self.heat, lambda: self.firing)


class Plant:
    def __init__(self, field: Field) -> None:
        self.field = field
        self.name = stated_id(field) or ""
        self.current = PlantRecord(field)

    @cached_property
    def history(self) -> PlantRecord:
        """If none is given, a record with no fuel."""
        return PlantRecord(self.field["history"].owned_by(f"{self.field.owner}, before the project"))

    @cached_property
    def earlier_fuels(self) -> list[EarlierFuel]:
        field = self.field["earlier_fuels"].owned_by(f"{self.field.owner}, earlier in the project")
        return each(field.items(), read_earlier_fuel)
