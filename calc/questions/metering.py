"""Questions about a metered quantity. Those on gaps and estimates appear only when its readings have some."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from calc.metering_policy import MeteringPolicy, Use
from calc.questions.asking import day, each_period, number, proof
from calc.questions.model import AMOUNT, ROOT, Choice, Node, Origin, Question, QuestionKind, Stage
from calc.topics import Topic
from calc.units import printed
from phrases import _

RATED = Choice("rated", _("Rated capacity, for 24 hours a day"), origin=Origin.DEFAULT)
HIGHEST = Choice(
    "highest_daily",
    _("The highest daily reading"),
    _("For a short gap, where there are daily readings. Any other gap gets rated capacity."),
    Origin.DEFAULT,
)
ZERO = Choice("zero", _("Zero"), origin=Origin.DEFAULT)
LOWEST = Choice(
    "lowest_daily",
    _("The lowest daily reading"),
    _("For a short gap, with evidence that the plant was running. Any other gap gets zero."),
    Origin.DEFAULT,
)

FIRST_BATCH = Choice("first_batch", _("From the first batch of devices"))
CONSUMPTION_ESTIMATES = (Choice("previous_years", _("From the same days of earlier years")), FIRST_BATCH)
EXPORT_ESTIMATES = (
    Choice("fuel_input", _("From the fuel burnt")),
    Choice("solar_availability", _("From solar capacity and availability")),
    FIRST_BATCH,
)


def metered(field: str, label: str, symbol: str, topic: Topic, direction: str) -> Question:
    evidence = _("Sales invoices") if direction == "export" else _("Electricity bills")
    return Question(
        field,
        label,
        QuestionKind.METERED,
        Stage.PERIOD,
        topic,
        symbol=symbol,
        unit="MWh",
        origins=(Origin.MEASURED, Origin.INVOICE),
        evidence=_("{evidence} or joint meter readings").format(evidence=evidence),
        is_calibration=True,
        direction=direction,
    )


def metered_amount(
    label: str,
    symbol: str,
    clause: Topic | str,
    unit: str,
    *,
    evidence: str = "",
    help: str = "",
    intensive: bool = False,
    minimum: Decimal | str | None = None,
    maximum: Decimal | str | None = None,
) -> Question:
    """Gas, fuel, steam, product or the like. The limits are those of each reading of an intensive one."""
    usual = _("The instrument's log") if intensive else _("The meter's log, or invoices")
    return Question(
        AMOUNT,
        label,
        QuestionKind.METERED,
        Stage.PERIOD,
        clause,
        help=help,
        symbol=symbol,
        unit=printed(unit),
        origins=(Origin.MEASURED,) if intensive else (Origin.MEASURED, Origin.INVOICE),
        evidence=evidence.removesuffix(".") or usual,
        minimum=Decimal(minimum or 0),
        maximum=None if maximum is None else Decimal(maximum),
        is_calibration=True,
        direction=AMOUNT,
        is_intensive=intensive,
    )


def _at_its_limit(quantity: Question, use: Use) -> Choice:
    """What a day with no reading counts as, for an intensive quantity."""
    if not use.is_high_side:
        label = _("The lowest possible value, {limit}").format(
            limit=f"{quantity.minimum:f} {quantity.unit}".strip()
        )
        return replace(ZERO, label=label) if quantity.minimum else ZERO
    if quantity.maximum is None:
        refusal = _("The methodology sets no highest value for this quantity. Add a reading for every day.")
        return replace(RATED, label=_("The highest possible value"), refusal=refusal)
    limit = f"{quantity.maximum:f} {quantity.unit}".strip()
    return replace(RATED, label=_("The highest possible value, {limit}").format(limit=limit))


def _gap_methods(quantity: Question, use: Use, policy: MeteringPolicy) -> tuple[Choice, ...]:
    if quantity.is_intensive:
        return (_at_its_limit(quantity, use),)
    if use.is_high_side:
        return (RATED, HIGHEST) if policy.daily_methods else (RATED,)
    return (ZERO, LOWEST) if policy.daily_methods and use is Use.EXPORT else (ZERO,)


def _opening(quantity: Question, use: Use) -> Iterator[Question]:
    field, name, clause = quantity.field, quantity.label, quantity.clause
    extreme = "highest" if use.is_high_side else "lowest"
    blank = _("In the periods reported elsewhere. Leave it blank if there was none.")
    label = (
        _("{name}: highest daily reading so far").format(name=name)
        if use.is_high_side
        else _("{name}: lowest daily reading so far").format(name=name)
    )
    yield number(
        f"{field}_{extreme}",
        label,
        Stage.PLAN,
        clause,
        quantity.unit,
        help=blank,
        optional=True,
        opening=True,
    )
    yield day(
        f"{field}_last_gap",
        _("{name}: first day of the last short gap").format(name=name),
        clause,
        help=blank,
        optional=True,
        opening=True,
    )


def _rated_capacity(quantity: Question) -> Question:
    if quantity.is_amount:
        field, unit = "rated_per_hour", f"{quantity.unit or 1}/h"
        hint, shown_by = _("The most that can pass this meter in one hour."), _("Nameplates or data sheets")
    else:
        field, unit = "rated_mw", "MW"
        hint = _("The most that the loads behind this meter can draw.")
        shown_by = _("Nameplates or the load list")
    return number(
        f"{quantity.field}_{field}",
        _("{name}: rated capacity").format(name=quantity.label),
        Stage.PERIOD,
        quantity.clause,
        unit,
        help=hint,
        origins=(Origin.NAMEPLATE,),
        nonzero=True,
        **proof(shown_by),
    )


def with_metering(node: Node, quantity: Question, use: Use) -> Iterator[Question]:
    field, name, clause, setting = quantity.field, quantity.label, quantity.clause, node.setting
    draws_on_past = setting.policy.daily_methods and (use.is_high_side or use is Use.EXPORT)
    if draws_on_past and not quantity.is_intensive and node.within(ROOT).parts("opening"):
        yield from _opening(quantity, use)
    estimates = EXPORT_ESTIMATES if use is Use.EXPORT else CONSUMPTION_ESTIMATES
    may_estimate = draws_on_past and setting.policy.own_estimates and not quantity.is_amount
    yield replace(quantity, estimates=estimates if may_estimate else (), is_high_side=use.is_high_side)

    method, key = None, (node.id, quantity.direction)
    if key in setting.has_gap:
        method = node[f"{field}_gap_method"]
        yield each_period(
            f"{field}_gap_method",
            _("{name}: days with no reading").format(name=name),
            clause,
            _("{name}: what should the days with no reading count as?").format(name=name),
            *_gap_methods(quantity, use, setting.policy),
            help=_("If you have those readings, add them above instead."),
            afresh=True,
        )
    if method in ("rated", "highest_daily") and not quantity.is_intensive:
        yield _rated_capacity(quantity)
    is_estimated = key in setting.has_estimate
    if use is Use.EXPORT and (is_estimated or method == "lowest_daily"):
        yield each_period(
            f"{field}_operating",
            _("Plant running on the days with no reading"),
            clause,
            _("Was the plant running on the days with no meter reading?"),
            Choice("yes", _("Yes, and the evidence is attached below")),
            justification=_("What shows that it was?"),
            evidence=_("Records of the monitoring system"),
            afresh=True,
        )
    if setting.policy.small_users and (is_estimated or method == "lowest_daily"):
        yield each_period(
            f"{field}_small_users",
            _("{name}: small users").format(name=name),
            clause,
            _("Are the end users households, communities, or small and medium enterprises?"),
        )
