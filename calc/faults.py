"""Why a case was refused, as its author is told."""

from collections.abc import Iterable
from dataclasses import dataclass

MAX_FAULTS = 5000  # so that a file of nonsense is refused quickly


@dataclass(frozen=True)
class Fault:
    """One thing to put right. `path` is empty for the case as a whole, and `clause` if none applies.

    In a formula, `place` is the start and end of the characters at fault, as in a slice.
    """

    path: str
    message: str
    clause: str = ""
    place: tuple[int, int] | None = None

    def as_json(self) -> dict[str, str]:
        return {"path": self.path, "message": self.message, "clause": self.clause}


class CaseRefused(Exception):
    """The case cannot be calculated. `faults` holds every fault that could be found."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(f"{fault.path or 'case'}: {fault.message}" for fault in self.faults)
