"""What is proposed to the user."""

from dataclasses import dataclass

from importers.paperwork.recognition.text import Place


@dataclass(frozen=True)
class Found:
    """A date is ISO, and energy is in MWh. `label` finds the same figure in the supplier's next document."""

    value: str
    unit: str
    place: Place
    label: str
    working: str


@dataclass(frozen=True)
class Proposal:
    """One document of a file. A field that is unsure is absent."""

    first_page: int
    last_page: int
    supplier: str
    fields: dict[str, Found]
    warnings: list[str]
