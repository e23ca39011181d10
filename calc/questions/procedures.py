"""How the project is monitored, and what it leaves unmonitored."""

from calc.questions.asking import number, text
from calc.questions.model import ItemKind, Node, Origin, Part, Stage
from calc.topics import Topic
from phrases import _

_PROCEDURES = (
    text(
        "instruments",
        _("Instruments"),
        Topic.PROCEDURES,
        prompt=_("Which instruments take the measurements?"),
        help=_(
            "The kind of each meter or gauge, and where it is. You can copy this from the design document."
        ),
        evidence=_("A line diagram of the metering points"),
        is_long=True,
    ),
    text(
        "responsibilities",
        _("Responsibilities"),
        Topic.PROCEDURES,
        prompt=_("Who reads, records and checks the data?"),
        help=_("Give job titles, and say how often each does it."),
        is_long=True,
    ),
    text(
        "quality_control",
        _("Quality assurance and control (QA/QC)"),
        Topic.PROCEDURES,
        prompt=_("How do you keep the data right?"),
        help=_("Calibration, cross-checks, backups, and what you do when a meter fails."),
        is_long=True,
    ),
)

PROCEDURES = ItemKind(
    "procedures",
    _("description of the monitoring"),
    _("The instruments, who looks after the data, and how it is checked. It covers the whole project."),
    "Monitoring procedures",
    lambda procedures: _PROCEDURES,
    added_later=True,
    usual_name="Monitoring procedures",
)

_UNMONITORED_EMISSIONS = number(
    "unmonitored_tco2",
    _("Most that it can have emitted"),
    Stage.PERIOD,
    Topic.PROJECT_CONSUMPTION,
    "tCO₂",
    help=_("This is not deducted. All such sources together must stay below the materiality threshold."),
    origins=(Origin.ESTIMATE,),
    justification=_("Why is its emission factor at or near zero, and how did you estimate this?"),
)

UNMONITORED = ItemKind(
    "unmonitored",
    _("source left unmonitored"),
    _("Only for project or leakage consumption whose emission factor is zero, or close to it."),
    "Gatehouse lighting",
    lambda source: (_UNMONITORED_EMISSIONS,),
    added_later=True,
)

# Kinds that give no figure, so that a plan with nothing else is still empty.
BESIDE_THE_PLAN = ("opening", "eligibility", PROCEDURES.id, UNMONITORED.id)


def has_substance(project: Node) -> bool:
    return any(child.kind not in BESIDE_THE_PLAN for child in project.children)


def procedures_part(project: Node) -> Part:
    """It becomes a step to take once there is something to monitor."""
    return Part(PROCEDURES.id, required=has_substance(project), single=True)
