"""How the project is monitored, and what it leaves unmonitored."""

from calc.questions.asking import number, text
from calc.questions.model import ItemKind, Node, Origin, Part, Stage
from calc.topics import Topic

_PROCEDURES = (
    text(
        "instruments",
        "Instruments",
        Topic.PROCEDURES,
        prompt="Which instruments take the measurements?",
        help="The kind of each meter or gauge, and where it is. You can copy this from the design document.",
        evidence="A line diagram of the metering points",
        is_long=True,
    ),
    text(
        "responsibilities",
        "Responsibilities",
        Topic.PROCEDURES,
        prompt="Who reads, records and checks the data?",
        help="Give job titles, and say how often each does it.",
        is_long=True,
    ),
    text(
        "quality_control",
        "Quality assurance and control (QA/QC)",
        Topic.PROCEDURES,
        prompt="How do you keep the data right?",
        help="Calibration, cross-checks, backups, and what you do when a meter fails.",
        is_long=True,
    ),
)

PROCEDURES = ItemKind(
    "procedures",
    "description of the monitoring",
    "The instruments, who looks after the data, and how it is checked. It covers the whole project.",
    "Monitoring procedures",
    lambda procedures: _PROCEDURES,
    added_later=True,
    usual_name="Monitoring procedures",
)

_UNMONITORED_EMISSIONS = number(
    "unmonitored_tco2",
    "Most that it can have emitted",
    Stage.PERIOD,
    Topic.PROJECT_CONSUMPTION,
    "tCO₂",
    help="This is not deducted. All such sources together must stay below the materiality threshold.",
    origins=(Origin.ESTIMATE,),
    justification="Why is its emission factor at or near zero, and how did you estimate this?",
)

UNMONITORED = ItemKind(
    "unmonitored",
    "source left unmonitored",
    "Only for project or leakage consumption whose emission factor is zero, or close to it.",
    "Gatehouse lighting",
    lambda source: (_UNMONITORED_EMISSIONS,),
    added_later=True,
)

# Kinds that give no figure, so that a plan with nothing else is still empty.
BESIDE_THE_PLAN = ("opening", PROCEDURES.id, UNMONITORED.id)


def has_substance(project: Node) -> bool:
    return any(child.kind not in BESIDE_THE_PLAN for child in project.children)


def procedures_part(project: Node) -> Part:
    """It becomes a step to take once there is something to monitor."""
    return Part(PROCEDURES.id, required=has_substance(project), single=True)
