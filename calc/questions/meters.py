"""Questions about a meter and its calibration certificates."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any

from calc.meter_serials import is_same_serial
from calc.questions.asking import Clause, day, fact, number, proof
from calc.questions.drafting import Placed, answer, item, share
from calc.questions.model import Choice, ItemKind, Node, Origin, Part, Question, QuestionKind, Stage
from calc.topics import Topic
from phrases import _

CLASSES = tuple(
    Choice(per_cent, _("Class {name}").format(name=name), origin=Origin.NAMEPLATE)
    for per_cent, name in {
        "0.1": "0.1S",
        "0.2": "0.2 or 0.2S",
        "0.5": "0.5 or 0.5S",
        "1": "1",
        "2": "2",
    }.items()
)


# What holds where neither a standard nor the meter's supplier sets a rule.
DEFAULT_MONTHS, DEFAULT_CLASS = 36, Decimal("0.5")
NO_RULE = Choice(
    "none",
    _("Nobody"),
    objection=_(
        "With no standard or supplier's rule, a meter must be class {default_class} or better, and be "
        "calibrated at least every {default_months} months."
    ).format(default_class=DEFAULT_CLASS, default_months=DEFAULT_MONTHS),
)


def _topic(node: Node) -> Topic:
    while node.parent and node.kind not in ("generation", "source"):
        node = node.parent
    if node.kind == "generation":
        return Topic.SUPPLIED_ELECTRICITY
    return Topic.BASELINE_CONSUMPTION if node["role"] == "baseline" else Topic.PROJECT_CONSUMPTION


def _looser_rule(meter: Node) -> Iterator[Question]:
    if int(meter["interval_months"] or 0) <= DEFAULT_MONTHS and Decimal(meter["class"] or 0) <= DEFAULT_CLASS:
        return
    has_rule = meter["rule"] not in (None, NO_RULE.value)
    yield fact(
        "rule",
        _("Rule for its class and interval"),
        _topic(meter),
        _("Who allows this class and this interval?"),
        Choice("standard", _("A national standard, or the grid operator")),
        Choice("supplier", _("The meter's supplier")),
        NO_RULE,
        help=_(
            "Asked of a meter less accurate than class {default_class}, or calibrated less often than every "
            "{default_months} months."
        ).format(default_class=DEFAULT_CLASS, default_months=DEFAULT_MONTHS),
        justification=_("Which standard, contract or manual says so?") if has_rule else "",
        evidence=_("The page that says so") if has_rule else "",
    )


def _interval(topic: Clause, hint: str) -> Question:
    limits: dict[str, Any] = {"whole": True, "nonzero": True, "maximum": Decimal(120)}
    return number(
        "interval_months", _("Calibration interval"), Stage.PLAN, topic, "months", help=hint, **limits
    )


def _meter_questions(meter: Node) -> Iterator[Question]:
    topic = _topic(meter)
    yield fact("class", _("Accuracy class"), topic, "", *CLASSES)
    yield _interval(
        topic, _("As the grid operator, a national standard or the maker requires. If none does, 36.")
    )
    yield from _looser_rule(meter)
    yield from _service(meter, topic)


def _accuracy(label: str, topic: Clause, hint: str, **more: Any) -> Question:
    """Other meters have no classes: each maker states a figure."""
    limits: dict[str, Any] = {"nonzero": True, "maximum": Decimal(25), "origins": (Origin.NAMEPLATE,)}
    return number("class", label, Stage.PLAN, topic, "%", help=hint, **limits, **more)


def _amount_meter_questions(meter: Node, topic: Clause) -> Iterator[Question]:
    hint = _("The largest error that its maker allows, as a percentage of the reading. For ±1.5%, enter 1.5.")
    yield _accuracy(_("Accuracy"), topic, hint)
    yield _interval(topic, _("As the methodology, a national standard or the maker requires."))
    yield from _service(meter, topic)


def _service(meter: Node, topic: Clause) -> Iterator[Question]:
    yield day("from", _("First day in service"), topic)
    yield day(
        "to",
        _("Last day in service"),
        topic,
        optional=True,
        past=True,
        help=_("Leave it blank while the meter is in service."),
    )
    if meter["to"]:
        gone = meter["testable"] == "no"
        yield fact(
            "testable",
            _("Can still be tested"),
            topic,
            _("Can the removed meter still be tested?"),
            justification=_("Why not?") if gone else "",
            evidence=_("A damage or disposal report") if gone else "",
            afresh=True,
        )


def _calibration_questions(certificate: Node) -> Iterator[Question]:
    topic = _topic(certificate)
    stated = _("Which accuracy class does the certificate state?")
    return _certificate(topic, fact("class", _("Class tested to"), topic, stated, *CLASSES, afresh=True))


def _amount_calibration_questions(topic: Clause) -> Iterator[Question]:
    hint = _("The largest error that the certificate allows. For ±1.5%, enter 1.5.")
    return _certificate(topic, _accuracy(_("Accuracy tested to"), topic, hint, afresh=True))


def _certificate(topic: Clause, accuracy: Question) -> Iterator[Question]:
    yield day(
        "date", _("Date of calibration"), topic, is_calibration=True, past=True, **proof(_("The certificate"))
    )
    serial = _("Copy it from the certificate. One for another meter does not count.")
    yield Question(
        "serial", _("Meter's serial number"), QuestionKind.TEXT, Stage.PLAN, topic, help=serial, afresh=True
    )
    yield accuracy
    yield number(
        "error",
        _("Error found"),
        Stage.PLAN,
        topic,
        "%",
        help=_(
            "The largest error before any adjustment, with its sign. Plus means that the meter read high "
            "(fast), and minus that it read low (slow). For 0.2% fast, enter 0.2. For 0.2% slow, enter -0.2."
        ),
        origins=(Origin.MEASURED,),
        minimum=Decimal("-9.99"),
        maximum=Decimal("9.99"),
    )
    laboratory = _("Its name and accreditation number, such as NABL's CC-0000.")
    yield Question("laboratory", _("Laboratory"), QuestionKind.TEXT, Stage.PLAN, topic, help=laboratory)


def certificates_of(meter: Node) -> list[Node]:
    """Less any that is for another meter."""
    return [c for c in meter.parts("calibration") if is_same_serial(c["serial"] or meter.name, meter.name)]


METER = ItemKind(
    "meter",
    _("meter"),
    _("The instrument that takes these readings. If it was replaced, add each one with its days in service."),
    "X0012345",
    _meter_questions,
    lambda meter: (Part("calibration", required=False),),
    added_later=True,
    is_record=True,
    name_label=_("Serial number"),
)

CALIBRATION = ItemKind(
    "calibration",
    _("calibration certificate"),
    _(
        "Readings are adjusted for the meter's error on days that no certificate covers, and before a test "
        "that finds the meter beyond its class."
    ),
    "CC-2025-0412",
    _calibration_questions,
    added_later=True,
    is_record=True,
    name_label=_("Certificate number"),
)


def meter_kinds(amount_of: Callable[[Node], Question | None]) -> tuple[ItemKind, ItemKind]:
    """In place of `METER` and `CALIBRATION`, where some items meter another quantity than electricity.

    `amount_of` gives such an item's `metered_amount`, and None for any other item.
    """

    def amount(node: Node) -> Question | None:
        point = node.within(METER.id).parent
        return amount_of(point) if point else None

    def of_meter(meter: Node) -> Iterator[Question]:
        measured = amount(meter)
        return _amount_meter_questions(meter, measured.clause) if measured else _meter_questions(meter)

    def of_certificate(certificate: Node) -> Iterator[Question]:
        measured = amount(certificate)
        return (
            _amount_calibration_questions(measured.clause)
            if measured
            else _calibration_questions(certificate)
        )

    return replace(METER, questions=of_meter), replace(CALIBRATION, questions=of_certificate)


def draft_meters(metered: Node) -> list[Placed] | None:
    def draft(meter: Node) -> Placed:
        days: dict[str, Any] = {edge: answer(meter, edge) for edge in ("class", "from", "to")}
        calibrations = [
            item(certificate, date=answer(certificate, "date"), error=answer(certificate, "error", share))
            for certificate in certificates_of(meter)
        ]
        interval = answer(meter, "interval_months", int)
        return item(meter, serial=meter.name, interval_months=interval, calibrations=calibrations, **days)

    return [draft(meter) for meter in metered.parts("meter")] or None
