"""Consumption that is estimated and not metered, and the limits on doing so."""

from dataclasses import replace
from fractions import Fraction

from calc.decimals import brief, percent
from calc.figures import Expression, Figure, default, derive, total
from calc.ledger import Ledger
from calc.parsing.case import Case
from calc.parsing.fields import Field
from calc.parsing.measures import FRACTION, Measure
from calc.parsing.periods import HOURS_PER_DAY
from calc.parsing.refusals import gather, refuse_any
from calc.roles import EmissionRole
from calc.rules.sites import Site
from calc.rules.sources import metered_consumption
from calc.topics import Topic
from phrases import _

MIN_R_SQUARED = Fraction("0.75")
MAX_SHARE_OF_REDUCTIONS = Fraction("0.05")

_TOPIC = Topic.ESTIMATE
_METHODS = {
    "proxy": "a measurement that tracks consumption",
    "duty_cycle": "the load and its measured hours",
    "rated": "the rated load, running all the time",
}
_R_SQUARED = Measure(_("R² of the proxy's correlation"), "R²", FRACTION, _TOPIC, limits=("0", "1"))
_LOAD = Measure("load", "P", "MW", _TOPIC)
_HOURS = Measure(_("time for which the load ran"), "t", "hours", _TOPIC)
_NOTHING = default("Baseline consumption estimated at rated load", "EC", "0", "MWh", _TOPIC)


def metered_or_estimated(source: Field, measure: Measure, case: Case, role: EmissionRole) -> Figure:
    estimate = source["estimate"]
    if not estimate.given:
        return metered_consumption(source, measure, case, role)
    if source["mwh"].given:
        raise estimate.refusal(
            _("This source has both a metered figure and an estimate. Remove one."), _TOPIC
        )
    method = estimate["method"].choice(_("how the consumption is estimated"), _METHODS, _TOPIC)
    if method == "proxy":
        return _by_proxy(estimate, measure)
    if method == "rated" and role is EmissionRole.BASELINE:
        return _NOTHING
    mw, hours = gather(
        lambda: estimate["mw"].figure(_LOAD),
        lambda: _all_hours(case) if method == "rated" else _measured_hours(estimate["hours"], case),
    )
    return derive(source.label("estimated consumption"), measure.symbol, mw * hours, "MWh", _TOPIC)


def require_metering(site: Site, supply: str) -> None:
    """For a site whose project and leakage sources may not be estimated, because of its `supply`."""
    message = _(
        "Consumption from {supply} must be metered. Enter the metered figure in place of the estimate."
    ).format(supply=supply)
    refuse_any(
        source.field["estimate"].problem(message, _TOPIC)
        for source in site.load.sources
        if source.field["estimate"].given and source.field["role"].value != EmissionRole.BASELINE
    )


def limit_estimates(case: Case, ledger: Ledger) -> None:
    estimated = [
        (source["estimate"], entry.tco2.value)
        for source, entry in zip(case.field["sources"].items(), ledger.sources, strict=True)
        if source["estimate"].given and entry.role is not EmissionRole.BASELINE
    ]
    tco2 = sum((emitted for _, emitted in estimated), Fraction(0))
    if tco2 == 0:
        return
    baseline, project, leakage = (total(ledger.emissions(role)).value for role in EmissionRole)
    reductions = baseline - project - leakage
    if tco2 >= MAX_SHARE_OF_REDUCTIONS * reductions:
        message = _(
            "Estimated project and leakage sources emit {tco2} tCO2 together, and must stay below "
            "{most} of the reductions ({reductions} tCO2). Meter the largest of them."
        ).format(tco2=brief(tco2), most=percent(MAX_SHARE_OF_REDUCTIONS), reductions=brief(reductions))
        refuse_any(field.problem(message, _TOPIC) for field, _ in estimated)


def _by_proxy(estimate: Field, measure: Measure) -> Figure:
    by_proxy = replace(measure, name=f"{measure.name}, by proxy", topic=_TOPIC)
    mwh, _ = gather(lambda: estimate["mwh"].figure(by_proxy), lambda: _require_fit(estimate["r_squared"]))
    return mwh


def _require_fit(field: Field) -> None:
    if field.figure(_R_SQUARED).value < MIN_R_SQUARED:
        message = _(
            "A proxy needs an R² of at least {min_r_squared}. Find a closer one, or meter the load."
        ).format(min_r_squared=brief(MIN_R_SQUARED))
        raise field.refusal(message, _TOPIC)


def _all_hours(case: Case) -> Expression:
    return default(f"Days from {case.period}", "days", str(case.period.days), "days", _TOPIC) * HOURS_PER_DAY


def _measured_hours(field: Field, case: Case) -> Figure:
    hours = field.figure(_HOURS)
    if hours.value > case.period.hours:
        message = _("The period has only {hours} hours. Enter those in which the load ran.").format(
            hours=case.period.hours
        )
        raise field.refusal(message, _TOPIC)
    return hours
