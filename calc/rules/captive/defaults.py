"""The default captive factors, for a site that does not monitor its plants."""

from calc.decimals import brief
from calc.figures import default
from calc.notes import Decision
from calc.roles import EmissionRole
from calc.rules.sites import Site
from calc.rules.supply import Factors, in_words
from calc.topics import Topic

_TOPIC = Topic.DEFAULT_CAPTIVE_FACTOR
HIGH = default("Default captive factor, high", "EF_captive", "1.3", "tCO2/MWh", _TOPIC)
_LOW = default("Default captive factor, low", "EF_captive", "0.4", "tCO2/MWh", _TOPIC)


def default_factors(site: Site) -> Factors:
    """Leakage takes no part in the comparison, and never gets the low factor."""
    baseline, project = (site.load.mwh[role] for role in (EmissionRole.BASELINE, EmissionRole.PROJECT))
    by_role = {
        EmissionRole.BASELINE: HIGH if baseline < project else _LOW,
        EmissionRole.PROJECT: _LOW if baseline > project else HIGH,
        EmissionRole.LEAKAGE: HIGH,
    }
    factors = Factors("Default captive factor", {role: by_role[role] for role in site.load.roles})
    field = site.field["captive_option"]
    title = field.label("default captive factor")
    reason = f"Project consumption here is {brief(project)} MWh, and the baseline's is {brief(baseline)} MWh."
    field.notes.record(
        Decision("default_captive_factor", field.path, title, in_words(factors.ef), reason, _TOPIC)
    )
    return factors
