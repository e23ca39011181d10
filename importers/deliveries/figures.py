"""A delivery's quantity, density, calorific value and CO₂ factor, each in a known unit."""

from collections.abc import Callable
from decimal import Context, Decimal

from importers.deliveries import roles, units
from importers.deliveries.conventions import split_figure
from importers.deliveries.options import DeliveryOptions
from importers.deliveries.roles import ColumnRole
from importers.deliveries.rows import DeliveryRow
from importers.deliveries.units import FuelUnit
from importers.meters.exact import EXACT, plain
from importers.meters.numerals import POINT
from importers.text import excerpt
from phrases import _

# Wide enough for any fuel, and narrow enough to catch a slip of a thousand.
_PLAUSIBLE = {
    name: (Decimal(least), Decimal(most))
    for name, least, most in (
        ("kcal/kg", "200", "35000"),
        ("GJ/t", "1", "150"),
        ("kcal/l", "2000", "15000"),
        ("GJ/kl", "8", "60"),
        ("kcal/m3", "400", "15000000"),
        ("GJ/m3", "0.002", "60"),
        ("tCO2/GJ", "0.02", "0.35"),
    )
}
_LIQUID = (Decimal(400), Decimal(1300))
_ANY_DENSITY = (Decimal("0.05"), Decimal(2500))
_LARGEST = Decimal("1e12")
_KG_PER_LITRE, _KG_PER_M3 = FuelUnit("kg/m3", 3), FuelUnit("kg/m3")
NM3_PER_SCM = Decimal("0.948")  # 273.15 K over 288.15 K
_SEVEN_DIGITS = Context(prec=7)
STANDARD_GAS = _(
    "Standard cubic metres (SCM), at 15 °C, are converted to 0 °C (Nm³). Quantities are multiplied by "
    "0.948, and a density or calorific value per SCM is divided by it."
)


class DeliveryFigures:
    def __init__(self, options: DeliveryOptions, mark: str, warnings: list[str]) -> None:
        self._options, self._mark, self._warnings = options, mark, warnings

    def number(self, line: DeliveryRow, role: ColumnRole) -> tuple[Decimal, str]:
        """With whatever follows it in the cell."""
        numeral, after = split_figure(line.cell(role))
        if numeral is None:
            raise line.refusal(role, _("is not a number."))
        value = numeral.value(self._mark)
        if value is None:
            mark = "point" if self._mark == POINT else "comma"
            raise line.refusal(
                role, _("is not a number if the decimal mark is a {mark}.").format(mark=mark), "decimal"
            )
        if value < 0:
            raise line.refusal(role, _("is below 0. Take a return off the delivery that it belongs to."))
        if value >= _LARGEST:
            raise line.refusal(role, _("is too large."))
        return value, after

    def quantity(self, line: DeliveryRow) -> tuple[Decimal, FuelUnit]:
        if not line.cell(ColumnRole.QUANTITY):
            raise line.refusal(
                ColumnRole.QUANTITY, _("needs the quantity delivered. Fill it in, or remove the row.")
            )
        value, after = self.number(line, ColumnRole.QUANTITY)
        unit = self._quantity_unit(line, after)
        if unit.is_standard_gas:
            self._warn(STANDARD_GAS)
            value = EXACT.multiply(value, NM3_PER_SCM)
        return unit.convert(value), unit

    def _per_nm3(self, value: Decimal, unit: FuelUnit, quantity_unit: FuelUnit) -> Decimal:
        """A figure per plain cubic metre is for the same conditions as its row's quantity."""
        if not unit.name.endswith("/m3") or not (unit if unit.is_gas else quantity_unit).is_standard_gas:
            return value
        self._warn(STANDARD_GAS)
        return plain(_SEVEN_DIGITS.divide(value, NM3_PER_SCM))

    def density(self, line: DeliveryRow, quantity_unit: FuelUnit) -> Decimal | None:
        if not line.cell(ColumnRole.DENSITY):
            return None
        value, after = self.number(line, ColumnRole.DENSITY)
        heading = line.columns[ColumnRole.DENSITY].name
        unit = _stated(line, ColumnRole.DENSITY, units.density_unit, after, _("kg/m³ or kg/l"))
        is_liquid = quantity_unit.name in ("kl", "l")
        if unit is None:
            if quantity_unit.is_gas:
                if roles.RELATIVE_DENSITY.are_in(heading):
                    raise line.refusal(
                        ColumnRole.DENSITY, _("is relative to air. Give the density in kg/m³.")
                    )
                unit = _KG_PER_M3
            elif value >= _LIQUID[0] or is_liquid:
                unit = _KG_PER_M3 if value >= _LIQUID[0] else _KG_PER_LITRE
            else:
                raise line.refusal(
                    ColumnRole.DENSITY, _('has no unit. Head the column "Density (kg/m³)" or "(kg/l)".')
                )
            self._warn(
                _('"{heading}" has no unit, and is read as {value}.').format(
                    heading=heading, value="kg/l" if unit.power else "kg/m³"
                )
            )
        density = _within(line, ColumnRole.DENSITY, value, unit, _LIQUID if is_liquid else _ANY_DENSITY)
        return self._per_nm3(density, unit, quantity_unit)

    def calorific(
        self, line: DeliveryRow, quantity_unit: FuelUnit
    ) -> tuple[Decimal, str, str] | tuple[None, None, None]:
        """The value, its basis and its unit."""
        role = next(
            (role for role in (ColumnRole.NCV, ColumnRole.GCV, ColumnRole.CV) if line.cell(role)), None
        )
        if role is None:
            return None, None, None
        value, after = self.number(line, role)
        basis = _basis(line, role, after)
        bare = roles.NET.struck_from(roles.GROSS.struck_from(after))
        beside = (bare and after) or line.cell(ColumnRole.CALORIFIC_UNIT)
        unit = _stated(line, role, units.calorific_unit, beside, _("kcal/kg, GJ/t or kcal/m³"))
        unit = unit or units.calorific_unit(self._options.calorific_unit or "")
        if unit is None:
            raise line.refusal(role, _("has no unit. Say which, such as kcal/kg or GJ/t."), "calorific_unit")
        if roles.DRIED.are_in(line.columns[role].name):
            fault = _(
                "is for dried fuel, and is too high for fuel that is weighed as received. Give the value "
                "as received (ARB), or remove this column."
            )
            raise line.refusal(role, fault)
        value = _within(line, role, value, unit, _PLAUSIBLE[unit.name])
        return self._per_nm3(value, unit, quantity_unit), basis, unit.name

    def factor(self, line: DeliveryRow) -> Decimal | None:
        if not line.cell(ColumnRole.EF):
            return None
        value, after = self.number(line, ColumnRole.EF)
        unit = _stated(line, ColumnRole.EF, units.factor_unit, after, _("tCO₂/GJ or kg CO₂/TJ"))
        if unit is None:
            raise line.refusal(ColumnRole.EF, _('has no unit. Head the column "CO₂ factor (tCO₂/GJ)".'))
        return _within(line, ColumnRole.EF, value, unit, _PLAUSIBLE[unit.name])

    def _quantity_unit(self, line: DeliveryRow, after: str) -> FuelUnit:
        heading = line.columns[ColumnRole.QUANTITY].name
        if units.has_foreign_unit(heading):
            fault = _("is under a heading whose unit is not known. Give it in t, kg, kl, litres or m³.")
            raise line.refusal(ColumnRole.QUANTITY, fault)
        stated = []
        for role, text in ((ColumnRole.QUANTITY, after), (ColumnRole.UNIT, line.cell(ColumnRole.UNIT))):
            if text:
                if not (unit := units.quantity_unit(text)):
                    raise line.refusal(role, _("is not in a known unit. Give it in t, kg, kl, litres or m³."))
                stated.append(unit)
        if len(in_heading := units.quantity_units_in(heading)) == 1:
            stated += in_heading
        if len(set(stated)) > 1 or len({unit.is_standard_gas for unit in stated if unit.is_gas}) > 1:
            raise line.refusal(
                ColumnRole.QUANTITY, _("has one unit in its row and another in its heading or beside it.")
            )
        chosen = units.quantity_unit(self._options.unit or "")
        if stated and chosen and chosen != stated[0]:
            self._warn(
                _('"{heading}" is read in the unit that the file gives, and not as {chosen}.').format(
                    heading=heading, chosen=chosen.name
                )
            )
        if unit := max(stated, key=lambda unit: unit.is_gas, default=chosen):
            return unit
        raise line.refusal(ColumnRole.QUANTITY, _("has no unit. Say which: t, kg, kl, litres or m³."), "unit")

    def _warn(self, warning: str) -> None:
        if warning not in self._warnings:
            self._warnings.append(warning)


def _stated(
    line: DeliveryRow, role: ColumnRole, named: Callable[[str], FuelUnit | None], beside: str, known: str
) -> FuelUnit | None:
    """The unit beside the number, or else in the heading. One that is not known is never passed over."""
    heading = line.columns[role].name
    text = beside or (heading if units.is_ratio(heading) else "")
    if text and not named(text):
        raise line.refusal(
            role,
            _('is in a unit that is not known: "{text}". Give it in {known}.').format(
                text=excerpt(text), known=known
            ),
        )
    return named(text)


def _basis(line: DeliveryRow, role: ColumnRole, after: str) -> str:
    texts = (
        after,
        line.cell(ColumnRole.BASIS),
        {ColumnRole.NCV: "net", ColumnRole.GCV: "gross"}.get(role, ""),
    )
    said = [
        name for name, words in (("gcv", roles.GROSS), ("ncv", roles.NET)) if any(map(words.are_in, texts))
    ]
    if len(said) == 1:
        return said[0]
    fault = _("is called both gross and net.") if said else _("does not say whether it is gross or net.")
    raise line.refusal(
        role, _('{fault} Head the column "GCV" or "NCV", as the invoice has it.').format(fault=fault)
    )


def _within(
    line: DeliveryRow, role: ColumnRole, value: Decimal, unit: FuelUnit, bounds: tuple[Decimal, Decimal]
) -> Decimal:
    converted = unit.convert(value)
    if not bounds[0] <= converted <= bounds[1]:
        fault = _(
            "would be {converted} {unit}, but a fuel's is from {least} to {most}. Check it and its "
            "unit, or leave it blank if it is not known."
        ).format(converted=converted, unit=unit.name, least=bounds[0], most=bounds[1])
        raise line.refusal(role, fault)
    return converted
