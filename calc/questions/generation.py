"""Questions about electricity that the project generates, and the units that generate it."""

from collections.abc import Iterator
from decimal import Decimal

from calc.questions.model import Choice, ItemKind, Kind, Node, Origin, Part, Question, Stage

FROM_CEA = ("combined_margin", "weighted")


def _factor(supply: Node) -> Iterator[Question]:
    yield Question(
        "factor_option",
        "Baseline emission factor option",
        Kind.CHOICE,
        Stage.PLAN,
        "paras 4(d), 9",
        prompt="Which emission factor does this electricity displace?",
        help="Your parent methodology and design document settle this.",
        choices=(
            Choice(
                "combined_margin", "CEA's combined margin", "Operating and build margins, weighted 50:50."
            ),
            Choice("weighted", "CEA's margins, with other weights", "Often 75:25 for wind and solar."),
            Choice("stated", "A factor of your own", "You enter and justify it each period."),
        ),
        option=True,
    )
    if supply["factor_option"] == "weighted":
        yield Question(
            "om_weight",
            "Weight of the operating margin",
            Kind.NUMBER,
            Stage.PLAN,
            "paras 4(d), 9",
            help="Enter 75 for 75:25. The build margin takes the rest.",
            symbol="w_OM",
            unit="%",
            smallest=Decimal("1.01"),
            maximum=Decimal(100),
            option=True,
        )
    if supply["factor_option"] == "stated":
        yield Question(
            "baseline_ef",
            "Baseline emission factor",
            Kind.NUMBER,
            Stage.PERIOD,
            "paras 4(d), 9",
            symbol="EF_BL",
            unit="tCO₂/MWh",
            justification="How does the parent methodology arrive at it?",
            evidence="The calculation behind the factor",
        )


def _supply_questions(supply: Node) -> Iterator[Question]:
    yield Question(
        "recipient",
        "Recipient",
        Kind.CHOICE,
        Stage.PLAN,
        "para 6",
        prompt="Who receives the electricity?",
        help="If it goes to both (scenario III), add a delivery point for each.",
        choices=(
            Choice("grid", "The grid (scenario I)"),
            Choice("facility", "A consumer's facility (scenario II)"),
        ),
        option=True,
    )
    for direction, label, evidence in (
        ("export", "Electricity exported", "Sales invoices and the meter's calibration certificate"),
        ("import", "Electricity imported", "Electricity bills or joint meter readings"),
    ):
        yield Question(
            f"{direction}_mwh",
            label,
            Kind.METERED,
            Stage.PERIOD,
            "table 12",
            symbol=f"EG_{direction}",
            unit="MWh",
            origins=(Origin.MEASURED, Origin.INVOICE),
            evidence=evidence,
            direction=direction,
        )
    yield from _factor(supply)


GENERATION = ItemKind(
    "generation",
    "delivery point",
    "Where the project's own power plant delivers electricity, through an export and import meter.",
    "220 kV substation",
    _supply_questions,
    lambda supply: (Part("unit"),),
)

UNIT_QUESTIONS = (
    Question("owner", "Owner", Kind.TEXT, Stage.PLAN, "design document"),
    Question("place", "Place", Kind.TEXT, Stage.PLAN, "design document", help="Village, district and state."),
    Question(
        "capacity_mw",
        "Capacity",
        Kind.NUMBER,
        Stage.PLAN,
        "design document",
        help="For solar, the AC capacity.",
        unit="MW",
        origins=(Origin.NAMEPLATE,),
        evidence="The commissioning certificate or nameplate",
        nonzero=True,
    ),
    Question("commissioned_on", "Commissioning date", Kind.DATE, Stage.PLAN, "design document"),
)

UNIT = ItemKind(
    "unit",
    "generating unit",
    "A turbine, a solar block or another unit that feeds this delivery point.",
    "Block 1",
    lambda unit: UNIT_QUESTIONS,
)
