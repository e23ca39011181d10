"""What a parameter's value may be."""

from collections.abc import Iterator
from fractions import Fraction

from calc import decimals
from calc.formulas.expressions import quoted
from calc.methodology.definition import Parameter
from phrases import _

_MOST_CHOICES_LISTED = 10


def name_of(parameter: Parameter) -> str:
    return f"{parameter.label} ({parameter.symbol})" if parameter.label else parameter.symbol


def may_be_negative(parameter: Parameter) -> bool:
    return parameter.min is not None and decimals.exact(parameter.min) < 0


def request(parameter: Parameter) -> str:
    name = name_of(parameter)
    if parameter.choices:
        listed = ", ".join(map(quoted, parameter.choices[:_MOST_CHOICES_LISTED]))
        listed += ", …" if parameter.choices[_MOST_CHOICES_LISTED:] else ""
        return _("For {name}, choose one of {listed}.").format(name=name, listed=listed)
    if parameter.unit == "1":
        return _("Enter {name}, as a number with no unit.").format(name=name)
    return _("Enter {name}, in {unit}.").format(name=name, unit=parameter.unit)


def objection(parameter: Parameter, value: Fraction) -> str | None:
    if value < 0 and not may_be_negative(parameter):
        return _("{name} cannot be negative. Check the sign.").format(name=name_of(parameter))
    if parameter.min is not None and value < decimals.exact(parameter.min):
        message, limit = _("{name} must be at least {limit}, not {value}. Check its unit."), parameter.min
    elif parameter.max is not None and value > decimals.exact(parameter.max):
        message, limit = _("{name} must be at most {limit}, not {value}. Check its unit."), parameter.max
    else:
        return None
    limit += "" if parameter.unit == "1" else f" {parameter.unit}"
    return message.format(
        name=name_of(parameter), limit=limit, value=decimals.trim(decimals.show_in_full(value))
    )


def contradictions(parameter: Parameter) -> Iterator[tuple[str, str]]:
    """Each field that disagrees with the parameter's others, and why."""
    if parameter.choices:
        stated = {"unit": parameter.unit != "1", "min": parameter.min, "max": parameter.max}
        for name, is_stated in (stated | {"side": parameter.side, "intensive": parameter.intensive}).items():
            if is_stated:
                yield name, _("A parameter with choices is not a number. Remove this, or the choices.")
        if parameter.value is not None and parameter.value not in parameter.choices:
            yield "value", request(parameter)
    elif parameter.max is not None and decimals.exact(parameter.max) < decimals.exact(parameter.min or 0):
        yield (
            "max",
            _("The most must not be below the least, which is {least}.").format(least=parameter.min or 0),
        )
    elif parameter.value is not None and (found := objection(parameter, decimals.exact(parameter.value))):
        yield "value", found
