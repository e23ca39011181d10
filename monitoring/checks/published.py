"""Checks on published figures: CEA's margins, grid losses and hydro's share."""

from collections.abc import Iterator

from common import formats
from monitoring.checks.check import Check, check
from monitoring.checks.context import CheckContext
from snapshots.schema import GridData, PreviousFigure, Row
from snapshots.values import grid_data, text_of
from snapshots.words import with_unit

# Utilities and CEA publish a year's figures within about two years.
USUAL_AGE = 2


def _lag(vintage: str, data: GridData) -> int:
    return int(vintage[:4]) - int(data["financial_year"][:4])


def _cea(subject: CheckContext, row: Row, before: PreviousFigure | None) -> Iterator[Check]:
    latest = subject.vintages[row["vintage"]]["latest_cea"]
    is_latest = latest in (None, row["value"])
    if latest and not is_latest:
        message = (
            f"This is {row['shown']}, but the latest held here is edition {latest['edition']}, "
            f"{latest['financial_year']}. Use that, or give the reason in the note for the verifier."
        )
        yield check("older_cea_data", "warning" if row["note"] else "blocking", message, row)
    if not before:
        return
    lag, earlier = _lag(row["vintage"], grid_data(row)), _lag(before["vintage"], grid_data(before))
    if lag != earlier:
        # The latest data is what the text asks for, however late CEA publishes it.
        is_forced = is_latest and before["was_latest"]
        message = (
            f"Vintage {row['vintage']} uses CEA's data for {grid_data(row)['financial_year']}, a lag of "
            f"{formats.count(lag, 'year')}. Before it, vintage {before['vintage']} used "
            f"{grid_data(before)['financial_year']}, a lag of {formats.count(earlier, 'year')}. "
        )
        message += "Each was the latest held." if is_forced else "Keep the same lag, or explain the change."
        yield check("cea_lag_differs", "note" if is_forced else "warning", message, row)


def _recency(row: Row, before: PreviousFigure | None) -> Iterator[Check]:
    year = int(text_of(row))
    if before and year < int(text_of(before)):
        why = f"though {before['value']}'s was used before"
    elif (age := int(row["vintage"][:4]) - year) > USUAL_AGE:
        why = f"{age} years before this vintage"
    else:
        return
    message = f"The figure is for {year}, {why}. Use the most recent, or say in the note why this is it."
    yield check("published_figure_old", "note" if row["note"] else "warning", message, row)


def checks(subject: CheckContext) -> Iterator[Check]:
    for row, before in subject.in_turn("grid_data"):
        yield from _cea(subject, row, before)
    for row, before in subject.in_turn("tdl_year", "hydro_year"):
        yield from _recency(row, before)
    for row in subject.answered("tdl"):
        if not row["evidence"]:
            message = (
                f"Nothing is attached to show losses of {with_unit(row)}. Attach the page that gives them."
            )
            yield check("tdl_not_evidenced", "warning", message, row)
