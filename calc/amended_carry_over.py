"""What a period carries over when its records have changed since its result, or nobody certified it."""

from collections.abc import Iterable, Mapping
from copy import deepcopy
from fractions import Fraction
from typing import Any

from calc.decimals import show_rounded_up

# A stored figure is rounded to six places, so a loss may be this much more.
_ROUNDING = Fraction(1, 2_000_000)


def _history(one: Mapping[str, Any], other: Mapping[str, Any]) -> dict[str, Any]:
    """Of one meter. The lowest day fills a gap in export, and the highest one in consumption."""
    merged, days = {**other, **one}, [each.get("earlier_daily", {}) for each in (one, other)]
    for name, pick in (("lowest", min), ("highest", max)):
        if stated := [each[name] for each in days if name in each]:
            merged["earlier_daily"] = {**merged["earlier_daily"], name: pick(stated, key=Fraction)}
    if gaps := [each["earlier_gap"] for each in (one, other) if "earlier_gap" in each]:
        merged["earlier_gap"] = max(gaps)
    return merged


def less_favourable(one: Mapping[str, Any], other: Mapping[str, Any]) -> dict[str, Any]:
    """Of two carry-overs, part by part. It equals the first where the second is nowhere worse."""
    merged = deepcopy(dict(one))
    if Fraction(other.get("deficit_tco2") or 0) > Fraction(one.get("deficit_tco2") or 0):
        merged["deficit_tco2"] = other["deficit_tco2"]
    for key, history in other.get("quantities", {}).items():
        quantities = merged.setdefault("quantities", {})
        quantities[key] = _history(quantities.get(key, {}), history)
    for site, plants in other.get("earlier_fuels", {}).items():
        for plant, fuels in plants.items():
            fired = merged.setdefault("earlier_fuels", {}).setdefault(site, {}).setdefault(plant, [])
            fired += [fuel for fuel in fuels if fuel not in fired]
    return merged


def _loss(results: Iterable[Mapping[str, Any]]) -> Fraction:
    tonnes = (Fraction(result["reductions_tco2"]) for result in results)
    return sum((_ROUNDING - each for each in tonnes if each < 0), Fraction(0))


def uncertified_deficit(
    brought: Iterable[Mapping[str, Any]], versions: Iterable[Iterable[Mapping[str, Any]]]
) -> str:
    """Figures that nobody certified repay no deficit and erase none, but every vintage's loss adds to it.

    It takes the worst of the carry-overs that may have been `brought`, and of the `versions` of the results.
    """
    owed = max(Fraction(each.get("deficit_tco2") or 0) for each in brought)
    return show_rounded_up(owed + max(map(_loss, versions)))
