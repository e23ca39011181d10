"""Every field name of the case format, so that a misspelt one is refused and not silently ignored."""

from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from typing import TypeAlias

from calc.reading.paths import item_path, member_path
from calc.reading.refusals import Problem, refuse_any

# A field's shape describes its members, or those of its items if it is a list.
Shape: TypeAlias = Mapping[str, "Shape | None"]

_LONGEST_COMPARED = 40


def _shape(values: str, **groups: Shape) -> Shape:
    return {**dict.fromkeys(values.split()), **groups}


_METER = _shape("class interval_months serial from to", calibrations=_shape("date error"))
_METERED = _shape(
    "apportion gap_method rated_mw operating_evidence earlier_gap gap_from gap_to small_users",
    readings=_shape("from to mwh invoiced_mwh inside_share estimate", share=_shape("own all")),
    bills=_shape("from to mwh"),
    earlier_daily=_shape("lowest highest"),
    meter=_METER,
    meters=_METER,
)
_QUANTITY = {**_METERED, **_shape("mwh_per_unit units unit_name max_units", add=_METERED, subtract=_METERED)}

_FLOW = _shape("tonnes celsius mpa saturated")
_HEAT = _shape("", steam=_FLOW, returned=_FLOW)
_FUEL_LINE = _shape("fuel quantity unit ncv ef density startup oxidation")
_PLANT = _shape(
    "id rated_mw generated_mwh",
    heat_gj=_HEAT,
    fuels=_FUEL_LINE,
    earlier_fuels=_shape("fuel ef"),
    history=_shape("generated_mwh from to", heat_gj=_HEAT, fuels=_FUEL_LINE),
)
_SITE = _shape(
    "id scenario case case_justification case_evidence case_doubted grid_option captive_option heat "
    "boiler_efficiency fuel_mix fuel_mix_justification captive_renewable off_grid",
    tdl=_shape("value year"),
    plants=_PLANT,
    wheeling=_shape("generated_mwh plant_type ef ppa_share conditions_met"),
)

_DISPLACED = _shape("ef oxidation efficiency")
_RECIPIENT = _shape("id mwh", heat_gj=_HEAT, power=_DISPLACED, boiler=_DISPLACED, cogen=_DISPLACED)

CASE = _shape(
    "format rulebook start end deficit_tco2",
    grid=_shape("combined_margin operating_margin build_margin captive hydro_share"),
    sites=_SITE,
    sources=_shape(
        "id role site",
        mwh=_QUANTITY,
        estimate=_shape("method mwh r_squared mw hours"),
        uncertainty=_shape("mwh ef"),
    ),
    generation=_shape(
        "id recipient", export_mwh=_QUANTITY, import_mwh=_QUANTITY, baseline_ef=_shape("om_weight")
    ),
    other=_shape("id role tco2"),
    cogeneration=_shape("scenario agreement", recipients=_RECIPIENT, fuels=_FUEL_LINE),
)


def refuse_unknown_fields(case: object) -> None:
    refuse_any(_unknown_members(case, CASE, ""))


def nearest(name: str, known: Mapping[str, object]) -> str:
    return get_close_matches(name[:_LONGEST_COMPARED].lower(), list(known), n=1, cutoff=0)[0]


def _unknown_members(group: object, shape: Shape, path: str) -> Iterator[Problem]:
    if not isinstance(group, Mapping):
        return
    for name, value in group.items():
        place = member_path(path, str(name))
        if name not in shape:
            suggestion = nearest(str(name), shape)
            yield Problem(place, f"There is no such field. Remove it, or did you mean “{suggestion}”?")
        elif (inner := shape[name]) and isinstance(value, list | tuple):
            for index, item in enumerate(value):
                yield from _unknown_members(item, inner, item_path(place, index))
        elif inner:
            yield from _unknown_members(value, inner, place)
