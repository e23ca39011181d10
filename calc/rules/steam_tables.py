"""The specific enthalpy of water and steam, by IAPWS-IF97."""

from fractions import Fraction

# The library works in floats, whose last digits can differ between processors. Six places are as many
# as the standard's check values have.
_PLACES = 6
_CRITICAL_CELSIUS = Fraction("373.946")
_ERROR_CODES_BELOW = -1000  # out of range, it returns a large negative code and does not raise


def enthalpy(celsius: Fraction, mpa: Fraction) -> Fraction | None:
    """In kJ/kg, at an absolute pressure. None outside the range of the standard."""
    import seuif97  # loaded on first use, since most cases have no steam

    return _stated(seuif97.pt2h(float(mpa), float(celsius)))


def saturated_enthalpy(celsius: Fraction, *, vapour: bool) -> Fraction | None:
    """In kJ/kg. None below freezing, and above the critical point."""
    import seuif97

    return _stated(seuif97.tx2h(float(celsius), float(vapour)))


def boiling_point(mpa: Fraction) -> Fraction:
    """In °C. Nothing boils above the critical pressure, so there the critical temperature stands in."""
    import seuif97

    celsius = _stated(seuif97.px2t(float(mpa), 1.0))
    return _CRITICAL_CELSIUS if celsius is None else celsius


def _stated(value: float) -> Fraction | None:
    return round(Fraction(value), _PLACES) if value > _ERROR_CODES_BELOW else None
