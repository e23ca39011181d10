"""Each rulebook's questionnaire."""

from calc.questions.books import eb32, vcs
from calc.questions.books.am00xx import QUESTIONS as AM00XX_QUESTIONS
from calc.questions.books.grid_and_captive import GridAndCaptive
from calc.questions.electricity import electricity_questionnaire
from calc.questions.model import Choice, Origin

__all__ = ["AM00XX_QUESTIONS", "BM_T_003_QUESTIONS", "EB32_QUESTIONS", "TOOL05_QUESTIONS", "VCS_QUESTIONS"]

_BM_T_003 = GridAndCaptive(
    Choice(
        "B2",
        "Option B2: a captive factor from CEA's database",
        "The editions held here print no such figure, so you state and justify one each period.",
    ),
    b2_is_stated=True,
)
_TOOL05 = GridAndCaptive(
    Choice(
        "B2",
        "Option B2: a conservative default",
        "1.3 or 0.4 tCO₂/MWh, whichever is cautious.",
        Origin.DEFAULT,
    ),
    option_a2="1.3 tCO₂/MWh if the project uses more grid electricity; 0.4 or 0.25 if it saves some.",
    off_grid_options=(
        Choice("B3", "Option B3: all the fuel that the plants burn", "No baseline source, and no metering."),
        Choice(
            "B4",
            "Option B4: the plants' rated capacity",
            "11,400 tCO₂ a year for each MW. No baseline source.",
        ),
    ),
)

BM_T_003_QUESTIONS = electricity_questionnaire(_BM_T_003.questions, _BM_T_003.needs, allows_unmonitored=True)
TOOL05_QUESTIONS = electricity_questionnaire(_TOOL05.questions, _TOOL05.needs, allows_unmonitored=True)
EB32_QUESTIONS = electricity_questionnaire(eb32.questions, eb32.needs)
VCS_QUESTIONS = electricity_questionnaire(vcs.questions, vcs.needs, vcs.draft_site)
