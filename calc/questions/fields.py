"""The fields that the shared kinds of item can be asked, so that a misspelt one is an error."""

SHARED_KINDS = (
    *("project", "opening", "procedures", "generation", "unit", "meter", "calibration", "site", "source"),
    *("submeter", "other", "unmonitored", "plant", "fuel", "cogeneration", "recipient"),
)
_BY_SUBJECT = {
    "project": "grid_data hydro_share hydro_year instruments quality_control responsibilities",
    "opening": "credits deficit_tco2 last_day periods",
    "generation": """also_baseline baseline_ef factor_option fixed_ef fixed_ef_edition fixed_ef_page
        fixed_ef_years om_weight pooled recipient shared_by_third_party capacity_mw commissioned_on owner
        place""",
    "meter": "class from interval_months rule testable to date error laboratory serial",
    "site": """additional attributes boiler_efficiency boiler_option captive_option captive_renewable case
        cogeneration connected connection_kv excluded fuel_mix grid_option grid_rank heat heat_only_boiler
        idle_plant off_grid period_heat period_scenario plant_type ppa ppa_exclusive ppa_new_plant ppa_share
        ppa_term same_country scenario takes_heat tdl tdl_is_technical tdl_option tdl_source tdl_year
        wheeled_ef wheeled_mwh wheeling_plant wheeling_plant_mwh""",
    "source": """basis ef_uncertainty hours max_units mw mwh_per_unit mwh_uncertainty proxy_mwh r_squared role
        sign tco2 unit_name units unmonitored_tco2""",
    "plant": """generated_mwh has_history heat_gj history_from history_generated_mwh history_heat_gj
        history_to is_net makes_heat rated_mw sells sold_gj sold_mwh sold_tonnes""",
    "heat": """condensate_celsius condensate_tonnes feed_celsius feed_tonnes steam_celsius steam_mpa
        steam_state steam_tonnes""",
    "fuel": """at_reference_conditions closing_stock density earlier_ef ef fuel gauge history_density
        history_ef history_ncv history_quantity ncv opening_stock oxidation quantity ruler_calibrated_on
        ruler_recalibrated_on startup unit""",
    "waste energy": """agreement boiler_ef boiler_oxidation cogen_ef cogen_efficiency cogen_oxidation
        cogenerates for_export is_producer on_site power power_ef power_efficiency power_oxidation
        received_gj received_mwh received_tonnes surplus cogen_exists cogen_life_ends power_life_ends
        rated_gj_per_hour running_hours""",
    "under a methodology": """site_factor grid_ef co2_method carbon_fraction started_on formula meaning
        measured_in given side figure past_units""",
    "no longer asked, but in stored snapshots": "captive_factor",
}
METERED_FIELDS = ("mwh", "export_mwh", "import_mwh", "amount")
_OF_EACH = (
    *("", "_gap_method", "_highest", "_last_gap", "_lowest", "_operating", "_rated_mw", "_rated_per_hour"),
    "_small_users",
)
# A `Questionnaire` adds its `own_fields`.
FIELDS = {
    *" ".join(_BY_SUBJECT.values()).split(),
    *(field + part for field in METERED_FIELDS for part in _OF_EACH),
}


class UnknownField(Exception):
    """Not a `LookupError`, which a template would swallow."""


def require_known(field: str, kind: str = "project") -> None:
    """A rulebook's own kinds of item may have any field."""
    if field not in FIELDS and kind in SHARED_KINDS:
        raise UnknownField(f"No rulebook asks “{field}”. Check its spelling, or add it to `own_fields`.")
