"""What a methodology allows where meter readings are missing, and what a quantity is used for."""

from dataclasses import dataclass
from enum import Enum, auto


class Use(Enum):
    BASELINE = auto()
    PROJECT = auto()
    LEAKAGE = auto()
    EXPORT = auto()
    IMPORT = auto()

    @property
    def is_high_side(self) -> bool:
        """Whether more of it lowers the reductions."""
        return self in (Use.PROJECT, Use.LEAKAGE, Use.IMPORT)


@dataclass(frozen=True)
class MeteringPolicy:
    daily_methods: bool = False  # the highest or lowest daily value may fill a short gap
    spaces_high_side_gaps: bool = True  # months must pass between gaps filled by the highest daily value
    small_users: bool = False  # households, communities and SMEs get longer gaps
    own_estimates: bool = False
