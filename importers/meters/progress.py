"""Telling a caller how far a long reading has got."""

from collections.abc import Callable

Report = Callable[[float], None]


def in_hundredths(progress: Report | None) -> Report:
    """Passes on a share only when it has grown by a hundredth."""
    told = 0

    def report(share: float) -> None:
        nonlocal told
        if progress and (hundredths := min(100, int(share * 100))) > told:
            told = hundredths
            progress(hundredths / 100)

    return report


def part(report: Report, start: float, end: float) -> Report:
    """For a step that is only this part of the work."""
    return lambda share: report(start + (end - start) * min(share, 1))
