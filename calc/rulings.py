"""Satyapan's own readings of what the methodologies leave open. None is the publisher's."""

from dataclasses import dataclass

from calc.topics import Topic


@dataclass(frozen=True)
class Ruling:
    code: str
    title: str
    reason: str
    topic: Topic


ROUND_ONCE = Ruling(
    "round_once",
    "Credits are rounded down once, after any deficit is repaid",
    "The text does not say how tonnes become credits. Rounding once, at the end, never credits a tonne "
    "that was not reduced, and carrying a shortfall forward keeps a bad period from being forgotten.",
    Topic.CREDITS,
)
SET_OFF = Ruling(
    "set_off",
    "A later vintage's deficit is first taken from the credits of the period's earlier vintages",
    "Otherwise a period could certify more than it reduced, and leave the loss to a next period that may "
    "never come. The deficit is rounded up to whole credits, and the latest vintage gives first.",
    Topic.CREDITS,
)
MORE_CONSERVATIVE = Ruling(
    "more_conservative",
    "“More conservative” means lower reductions, and is chosen once for each site",
    "The words are read as CDM TOOL05 defines them in its footnote 5. The higher factor is not always the "
    "cautious one: it would reward a project that saves electricity. All of a site's sources draw the "
    "same supply, so one choice serves them all.",
    Topic.MORE_CONSERVATIVE,
)
CAPTIVE_RANGE = Ruling(
    "captive_range",
    "CEA's captive factor is the more conservative of two figures worked out from its database",
    "CEA prints no such factor, but prints its terms. The CO2 of captive plants is divided by all the "
    "captive power injected into the grid for the lower figure, and by its thermal part for the higher.",
    Topic.PUBLISHED_CAPTIVE_FACTOR,
)
IDLE_PLANT = Ruling(
    "idle_plant",
    "The grid factor stands in for plants that did not generate",
    "Plants that made no electricity have no factor of their own, and only the grid can have supplied "
    "the site.",
    Topic.GRID_AND_CAPTIVE,
)
FALLEN_CLAIM = Ruling(
    "fallen_claim",
    "When a claim of case C.II falls, the claimed result stays a candidate",
    "Case C.III adds grid losses, which can raise the baseline. Keeping the captive factor with no losses "
    "among the candidates means that doubt earns the site nothing.",
    Topic.GRID_AND_CAPTIVE,
)
TDL_AGE = Ruling(
    "tdl_age",
    "The age of a published TDL is counted in calendar years",
    "The text allows figures up to five years old without saying from when. They are counted back from "
    "the year in which the period ends.",
    Topic.TDL,
)
TDL_BY_ROLE = Ruling(
    "tdl_by_role",
    "The default TDL goes by role on a tie, or when grid sites use different options",
    "The text gives one rate to every role only when one side consumes more. On a tie neither does, and "
    "with a mix of options a shared rate could earn credits for using more electricity.",
    Topic.TDL,
)
FUEL_MIX_SCOPE = Ruling(
    "fuel_mix_scope",
    "The fuel mix options apply only when heat is allocated",
    "They define a plant's average fuel factor, which appears only in the cogeneration equation. "
    "Otherwise each fuel counts at its own factor.",
    Topic.FUEL_MIX,
)
STARTUP_LIMIT = Ruling(
    "startup_limit",
    "The 3% limit applies to all of a plant's start-up fuels together",
    "Otherwise a second fuel could be hidden as several small ones. The limit is tested in the period "
    "and in the plant's history, and a case that passes it is refused.",
    Topic.STARTUP_FUEL,
)
EXTREMES_TIE = Ruling(
    "extremes_tie",
    "On a tie, the baseline takes the lowest fuel factor and the rest take the highest",
    "The text gives one factor to every role only when one side consumes more, so on a tie each keeps "
    "its own.",
    Topic.FUEL_EXTREMES,
)
EXTREMES_IDLE = Ruling(
    "extremes_idle",
    "Plants that did not generate take the lowest fuel factor",
    "Their factor comes from their history and serves only the baseline, for which the text names the "
    "lowest.",
    Topic.FUEL_EXTREMES,
)
NEGATIVE_BRACKET = Ruling(
    "negative_bracket",
    "Heat that would take more than all of a plant's fuel lowers the baseline factor",
    "The plant's negative term stays in the sum, since dropping it would raise the baseline. The site's "
    "factor stops at 0. For project and leakage sources it would hide emissions, so it is refused.",
    Topic.COGENERATION_FACTOR,
)
GRID_DEFAULT_BY_ROLE = Ruling(
    "grid_default_by_role",
    "The default grid factor goes by role on a tie, or when grid sites use different options",
    "The text gives one factor to every role only when one side consumes more. On a tie neither does, and "
    "with a mix of options a shared factor could earn credits for using more electricity.",
    Topic.DEFAULT_GRID_FACTOR,
)
CAPACITY_BY_DAYS = Ruling(
    "capacity_by_days",
    "Emissions from rated capacity are scaled to the days of the period",
    "The text's figure is for a year of 8,760 hours. A shorter period bears its share of 365 days, and a "
    "leap year bears one year's.",
    Topic.CAPACITY_EMISSIONS,
)
ONE_GRID_MARGIN = Ruling(
    "one_grid_margin",
    "One grid factor serves the whole case, and on a tie it is the combined margin",
    "The text picks the margin by whether the project raises or lowers consumption, and is silent on a "
    "tie. Picking site by site would credit a load for moving from one site to another.",
    Topic.GRID_FACTOR,
)
WHEELED_PRO_RATA = Ruling(
    "wheeled_pro_rata",
    "A site's sources share its wheeled electricity in proportion to their consumption",
    "The text reconciles consumption and generation as totals. Sharing pro rata keeps that total, and "
    "favours no source.",
    Topic.WHEELED_ELECTRICITY,
)
GRID_FACTOR_PER_MWH = Ruling(
    "grid_factor_per_mwh",
    "Electricity that displaces the grid is not multiplied by 3.6",
    "The 3.6 converts electricity to the unit of a fuel's factor. The combined margin is already per MWh, "
    "so applying it would credit 3.6 times the emissions displaced.",
    Topic.DISPLACED_POWER,
)
