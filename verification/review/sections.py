"""The topics of a verification report's section E, under which findings are raised."""

from phrases import _

SECTIONS = {
    "E.1": _("The monitoring report"),
    "E.2": _("Forward action requests from earlier"),
    "E.3": _("The project as built and run"),
    "E.4": _("Changes since registration"),
    "E.5": _("The monitoring plan against the methodology"),
    "E.6": _("Monitoring against the plan"),
    "E.7": _("Calibration"),
    "E.8": _("The calculation"),
    "E.9": _("Sustainable development"),
    "E.10": _("Stakeholder consultation"),
}


def topic_section(section: str) -> str:
    """E.6 for E.6.2. Whatever lies outside section E is a matter of the monitoring report."""
    topic = ".".join(section.split(".")[:2])
    return topic if topic in SECTIONS else "E.1"
