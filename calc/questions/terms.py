"""The trade's terms in plain words. A form explains those that each of its questions uses."""

import re

from calc.questions.model import Question
from phrases import _

# Each term, the pattern that finds it, and its meaning.
TERMS = (
    (
        "TDL",
        re.compile(r"TDL|[Gg]rid losses|loss figure"),
        _(
            "Technical transmission and distribution losses: the share of the grid's power that is lost as "
            "heat in lines and transformers. Power stations make that much more than your meter shows."
        ),
    ),
    (
        _("AT&C losses"),
        re.compile(r"AT&C"),
        _(
            "Aggregate technical and commercial losses. They add theft and unpaid bills to the technical "
            "losses."
        ),
    ),
    (
        "NCV",
        re.compile(r"NCV|calorific value"),
        _("Net calorific value: the heat that a fuel gives when the water vapour from burning it escapes."),
    ),
    (
        "GCV",
        re.compile(r"GCV"),
        _(
            "Gross calorific value, which most Indian invoices state. It also counts the heat in that "
            "vapour, so it is a few per cent above the net value. Enter such an invoice as a delivery, and "
            "it is converted."
        ),
    ),
    (
        "CEA",
        re.compile(r"CEA"),
        _("The Central Electricity Authority, which publishes the grid's CO₂ factors each year."),
    ),
    (
        _("operating margin"),
        re.compile(r"[Oo]perating (and build )?margin|combined margin|CEA's margins|CEA edition and"),
        _("The CO₂ for each MWh from the power stations that run more or less as demand changes."),
    ),
    (
        _("build margin"),
        re.compile(r"build margin|combined margin|CEA's margins|CEA edition and"),
        _("The CO₂ for each MWh from the power stations that were built most recently."),
    ),
    (
        _("combined margin"),
        re.compile(r"combined margin|CEA edition and"),
        _("The mean of the operating and build margins: the grid's usual emission factor."),
    ),
    (
        _("emission factor"),
        re.compile(r"[Ee]mission factor"),
        _("The tonnes of CO₂ given off for each MWh of electricity, or for each GJ of a fuel's heat."),
    ),
    (
        "IPCC",
        re.compile(r"IPCC|ipcc"),
        _(
            "The Intergovernmental Panel on Climate Change. Its 2006 guidelines give typical values for "
            "each fuel, for use when you have none of your own."
        ),
    ),
    (
        "C.I, C.II, C.III",
        re.compile(r"C\.I+"),
        _(
            "Read as C one, C two and C three. At a site with both supplies, the case says which one makes "
            "more or less because of the project, and so whose emission factor counts: the grid's, the "
            "captive plants', or whichever earns less."
        ),
    ),
    (
        _("captive plant"),
        re.compile(r"[Cc]aptive"),
        _("A power plant that supplies your own site, such as a diesel set."),
    ),
    (
        _("cogeneration"),
        re.compile(r"[Cc]ogeneration"),
        _("Making electricity and useful heat, such as steam, in one plant."),
    ),
    (_("baseline"), re.compile(r"[Bb]aseline"), _("What would have happened without the project.")),
    (
        _("leakage"),
        re.compile(r"[Ll]eakage"),
        _("Emissions that the project causes outside its own boundary."),
    ),
    (
        _("conservative"),
        re.compile(r"[Cc]onservative"),
        _("Of two figures, the one that earns the project fewer credits."),
    ),
    (
        _("parent methodology"),
        re.compile(r"parent methodology"),
        _("The methodology that your design document follows. It calls on these rules for electricity."),
    ),
    (
        _("crediting period"),
        re.compile(r"crediting period"),
        _("The years in which the project may earn credits, as its design document states them."),
    ),
    (
        _("accuracy class"),
        re.compile(r"[Aa]ccuracy class|this class"),
        _(
            "The largest error that the meter is made to have, in per cent. It is printed on the meter's "
            "face."
        ),
    ),
    (
        "NABL",
        re.compile(r"NABL|ISO 17025"),
        _(
            "The National Accreditation Board for Testing and Calibration Laboratories. It accredits "
            "laboratories to ISO 17025, and their reports carry its number."
        ),
    ),
    (
        _("materiality threshold"),
        re.compile(r"materiality"),
        _("The share of the reductions that an error must reach to change the verifier's opinion."),
    ),
    (
        _("wheeling"),
        re.compile(r"[Ww]heel"),
        _("Sending a plant's power over the utility's lines to a particular buyer, as under open access."),
    ),
    (
        "R²",
        re.compile(r"R²"),
        _("How closely one measure follows another in a regression, from 0 (not at all) to 1 (exactly)."),
    ),
    (
        "CDM",
        re.compile(r"CDM|TOOL07"),
        _("The United Nations' Clean Development Mechanism. Its TOOL07 works out a grid's emission factor."),
    ),
    ("GJ", re.compile(r"GJ"), _("A gigajoule: 238,846 kcal, or 277.8 kWh.")),
    (
        "tCO₂e",
        re.compile(r"tCO₂e"),
        _("Tonnes of CO₂ equivalent: any greenhouse gas, as the CO₂ that would warm the earth as much."),
    ),
)


def wording(question: Question) -> str:
    """All that a form shows of a question, its origins too."""
    choices = (f"{choice.label} {choice.help}" for choice in question.choices)
    asked = (question.prompt or question.label, question.help, question.justification, question.unit)
    return " ".join((*asked, *choices, *question.origins))


def terms_in(question: Question) -> dict[str, str]:
    text = wording(question)
    return {term: meaning for term, pattern, meaning in TERMS if pattern.search(text)}
