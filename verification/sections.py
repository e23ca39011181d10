"""The topics of a verification report's section E, under which findings are raised."""

SECTIONS = {
    "E.1": "The monitoring report",
    "E.2": "Forward action requests from earlier",
    "E.3": "The project as built and run",
    "E.4": "Changes since registration",
    "E.5": "The monitoring plan against the methodology",
    "E.6": "Monitoring against the plan",
    "E.7": "Calibration",
    "E.8": "The calculation",
    "E.9": "Sustainable development",
    "E.10": "Stakeholder consultation",
}


def topic_section(section: str) -> str:
    """E.6 for E.6.2. Whatever lies outside section E is a matter of the monitoring report."""
    topic = ".".join(section.split(".")[:2])
    return topic if topic in SECTIONS else "E.1"
