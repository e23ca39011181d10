"""The questionnaire of a project that consumes or generates electricity."""

from calc.questions.electricity_case import draft_case
from calc.questions.generation import GENERATION, UNIT
from calc.questions.model import Questionnaire
from calc.questions.plants import FUEL, PLANT
from calc.questions.project import OTHER, PROJECT
from calc.questions.sites import SITE, SOURCE

QUESTIONNAIRE = Questionnaire((PROJECT, GENERATION, UNIT, SITE, SOURCE, PLANT, FUEL, OTHER), draft_case)
