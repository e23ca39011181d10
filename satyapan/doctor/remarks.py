from collections.abc import Generator
from dataclasses import dataclass

from monitoring.models import Period


class Notice(str):
    """A message that tells of no damage."""


# A check yields where and what, for each thing that it finds, and returns how many things it looked at.
Check = Generator[tuple[str, str], None, int]


@dataclass(frozen=True)
class Remark:
    check: str
    where: str
    message: str


def named(period: Period) -> str:
    return f"{period.project.reference}, period {period.number}"
