"""Questions about how a fuel is measured and tested. No figure is worked out from them."""

from collections.abc import Iterator

from calc.ipcc import FUELS
from calc.questions.asking import fact, proof, requirement
from calc.questions.fuels import VOLUMES, is_liquid
from calc.questions.model import Choice, Node, Origin, Question, QuestionKind, Stage
from calc.topics import Topic
from phrases import _


def gas_conditions(fuel: Node) -> Iterator[Question]:
    listed = FUELS.get(fuel["fuel"])
    is_gas = listed.state == "gas" if listed else bool(fuel["fuel"]) and fuel["unit"] == "m3"
    if is_gas and fuel["unit"] in VOLUMES:
        yield requirement(
            "at_reference_conditions",
            _("Volumes at 0 °C and 1 atm"),
            Topic.FUEL_QUANTITY,
            _("Will you give its volumes at 0 °C and 1 atm (Nm³)?"),
            must_be="yes",
            otherwise=_("Gas volumes must be at 0 °C and 1 atm. Convert them, and the NCV with them."),
            help=_(
                "Invoices often give standard cubic metres (SCM), at 15 °C. Multiply those by 0.948, and "
                "divide the calorific value per SCM by 0.948."
            ),
        )


def laboratory(fuel: Node) -> Question:
    why = {
        "accredited": _("Its name and accreditation number"),
        "similar": _("Which laboratory, and what shows that its standard is as high?"),
    }.get(fuel["laboratory"], "")
    return fact(
        "laboratory",
        _("Laboratory that tests the fuel"),
        Topic.FUEL_NCV,
        _("Who tests this fuel's calorific value, for you or for your supplier?"),
        Choice("accredited", _("A laboratory accredited to ISO 17025"), _("In India, by NABL.")),
        Choice("similar", _("Another laboratory, of a similar standard")),
        Choice("none", _("Nobody that we know of"), _("You can still use IPCC's default values.")),
        justification=why,
        evidence=_("Its accreditation or quality certificate") if why else "",
    )


def ruler_gauge(fuel: Node, *, is_read: bool) -> Iterator[Question]:
    if not is_liquid(fuel):
        return
    topic = Topic.FUEL_QUANTITY
    yield fact(
        "gauge",
        _("How the fuel burnt is measured"),
        topic,
        _("How do you measure what is burnt?"),
        Choice("meter", _("With a flow meter, or by weight")),
        Choice(
            "ruler", _("With a ruler gauge on a daily tank"), _("Log it daily, and calibrate it every year.")
        ),
    )
    if fuel["gauge"] != "ruler" or not is_read:
        return
    measured = (Origin.MEASURED,)
    yield Question(
        "ruler_calibrated_on",
        _("Ruler gauge calibrated on"),
        QuestionKind.DATE,
        Stage.PERIOD,
        topic,
        help=_("The last time before these days began, or else the first time ever."),
        origins=measured,
        past=True,
        **proof(_("The calibration record, and the tank's log book")),
    )
    yield Question(
        "ruler_recalibrated_on",
        _("Ruler gauge calibrated again on"),
        QuestionKind.DATE,
        Stage.PERIOD,
        topic,
        help=_("Leave it blank if it has not been since."),
        origins=measured,
        past=True,
        optional=True,
        **proof(_("The calibration record"), if_so=bool(fuel["ruler_recalibrated_on"])),
    )
