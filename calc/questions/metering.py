"""Questions about a metered quantity. Those on gaps and estimates appear only when its readings have some."""

from collections.abc import Iterator
from dataclasses import replace

from calc.metering_policy import MeteringPolicy, Use
from calc.questions.asking import day, each_period, number, proof
from calc.questions.model import ROOT, Choice, Node, Origin, Question, QuestionKind, Stage
from calc.topics import Topic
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


def _gap_methods(use: Use, policy: MeteringPolicy) -> tuple[Choice, ...]:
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
        f"{field}_{extreme}", label, Stage.PLAN, clause, "MWh", help=blank, optional=True, opening=True
    )
    yield day(
        f"{field}_last_gap",
        _("{name}: first day of the last short gap").format(name=name),
        clause,
        help=blank,
        optional=True,
        opening=True,
    )


def with_metering(node: Node, quantity: Question, use: Use) -> Iterator[Question]:
    field, name, clause, setting = quantity.field, quantity.label, quantity.clause, node.setting
    draws_on_past = setting.policy.daily_methods and (use.is_high_side or use is Use.EXPORT)
    if draws_on_past and node.within(ROOT).parts("opening"):
        yield from _opening(quantity, use)
    estimates = EXPORT_ESTIMATES if use is Use.EXPORT else CONSUMPTION_ESTIMATES
    may_estimate = draws_on_past and setting.policy.own_estimates
    yield replace(quantity, estimates=estimates if may_estimate else (), is_high_side=use.is_high_side)

    method, key = None, (node.id, quantity.direction)
    if key in setting.has_gap:
        method = node[f"{field}_gap_method"]
        yield each_period(
            f"{field}_gap_method",
            _("{name}: days with no reading").format(name=name),
            clause,
            _("{name}: what should the days with no reading count as?").format(name=name),
            *_gap_methods(use, setting.policy),
            help=_("If you have those readings, add them above instead."),
            afresh=True,
        )
    if method in ("rated", "highest_daily"):
        yield number(
            f"{field}_rated_mw",
            _("{name}: rated capacity").format(name=name),
            Stage.PERIOD,
            clause,
            "MW",
            help=_("The most that the loads behind this meter can draw."),
            origins=(Origin.NAMEPLATE,),
            nonzero=True,
            **proof(_("Nameplates or the load list")),
        )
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
