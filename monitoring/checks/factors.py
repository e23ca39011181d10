"""Checks that hold a project's own emission factors to CEA's."""

from collections.abc import Iterator
from decimal import Decimal

from calc.checks import Severity
from calc.decimals import show
from common import formats
from importers.cea import MARGINS
from monitoring.checks.check import Check, check
from monitoring.checks.context import CheckContext
from monitoring.snapshotting.cases import Computed
from reference.selectors import captive_figures
from snapshots.schema import CaptiveFigures, GridData, Row
from snapshots.values import grid_data, text_of

# CEA's margins are held to six places, so their mean may pass its combined margin by rounding alone.
ROUNDING = Decimal("0.000001")


def _named(data: GridData | CaptiveFigures) -> str:
    return f"edition {data['edition']}, {data['financial_year']}"


def _baseline_factor(
    subject: CheckContext, option: Row, vintage: str, chosen: Row | None
) -> tuple[Row, Decimal] | None:
    """A delivery point's own factor, and the answer that sets it. None if it has none, or not yet."""
    item = option["item"]
    if stated := subject.row(item, "fixed_ef") or subject.row(item, "baseline_ef", vintage):
        return stated, Decimal(text_of(stated))
    if chosen and (weight := subject.row(item, "om_weight")):
        share = Decimal(text_of(weight)) / 100
        data = grid_data(chosen)
        operating, build = Decimal(data["operating_margin"]), Decimal(data["build_margin"])
        return weight, share * operating + (1 - share) * build
    return None


def _above_the_margin(
    subject: CheckContext, vintage: str, chosen: Row | None, latest: GridData
) -> Iterator[Check]:
    margin, options = Decimal(latest["combined_margin"]), subject.answered("factor_option")
    for row, factor in filter(None, (_baseline_factor(subject, each, vintage, chosen) for each in options)):
        if factor < margin + ROUNDING:
            continue
        if row["vintage"]:
            remedy = "Enter a factor that is not above it."
        else:
            remedy = "To use the combined margin, propose a revision of the monitoring plan."
        message = (
            f"The baseline factor, {formats.number(factor, 4)} tCO₂/MWh, is "
            f"{formats.number((factor / margin - 1) * 100, 1)}% above CEA's combined margin of {margin} "
            f"({_named(latest)}). {remedy} If the parent methodology allows the higher factor, tell the "
            "verifier which clause: the lead verifier must record that reason in the report."
        )
        yield check("factor_above_combined_margin", "blocking", message, row)


def _below_the_margin(subject: CheckContext, computed: Computed, latest: GridData) -> Iterator[Check]:
    """Where more is drawn than sent, a lower factor pays. One in the plan applies to gains alike."""
    margin = Decimal(latest["combined_margin"])
    typed = (row for row in subject.answered("baseline_ef") if row["vintage"] == computed.vintage)
    lower = {subject.nodes[row["item"]].name: row for row in typed if Decimal(text_of(row)) < margin}
    for point in computed.shown.get("generation", ()):
        if point["id"] in lower and Decimal(point["import_mwh"]) > Decimal(point["export_mwh"]):
            row = lower[point["id"]]
            factor = Decimal(text_of(row))
            message = (
                f"Import is above export in {computed.vintage}, so a low factor makes the loss look smaller. "
                f"The factor, {formats.number(factor, 4)} tCO₂/MWh, is below CEA's combined margin of "
                f"{margin} ({_named(latest)}). Use that margin, or the lead verifier must record in the "
                "report why this factor applies."
            )
            yield check("factor_understates_loss", "blocking", message, row)


def _older_data(vintage: Computed, chosen: Row, latest: GridData) -> Iterator[Check]:
    """Without a note it is blocked as older data. A note alone must not earn credits."""
    if vintage.result is None or chosen["value"] == latest or not chosen["note"]:
        return
    grid = vintage.case["grid"] | {name: figure for name, figure in latest.items() if name in MARGINS}
    if (gain := vintage.gain_over(grid=grid)) > 0:
        message = (
            f"{chosen['shown']} gives {formats.number(show(gain), 3)} tCO₂ more than the latest data "
            f"({_named(latest)}). Use the latest, or the lead verifier must record in the report why the "
            "older data applies."
        )
        yield check("older_cea_data_pays", "blocking", message, chosen)


def _typed_captive(subject: CheckContext, row: Row) -> Iterator[Check]:
    """Only older submissions have one. Each is judged by the editions that were held when it was made."""
    known = subject.vintages[row["vintage"]]["latest_cea"]
    cea = captive_figures(row["vintage"], up_to=known and known["edition"])
    if cea and not Decimal(cea["low"]) <= Decimal(text_of(row)) <= Decimal(cea["high"]):
        message = (
            f"The captive factor was typed as {row['shown']} tCO₂/MWh, but CEA's figures are "
            f"{cea['low']} and {cea['high']} ({_named(cea)}). Submit the period again, to use CEA's."
        )
        yield check("captive_factor_not_cea", "blocking", message, row)


def _found(subject: CheckContext) -> Iterator[Check]:
    chosen = {row["vintage"]: row for row in subject.answered("grid_data")}
    for computed in subject.computed:
        label = computed.vintage
        latest, captive = subject.vintages[label]["latest_cea"], subject.vintages[label].get("cea_captive")
        if latest:
            yield from _above_the_margin(subject, label, chosen.get(label), latest)
            yield from _below_the_margin(subject, computed, latest)
        if latest and label in chosen:
            yield from _older_data(computed, chosen[label], latest)
        if latest and captive and captive["edition"] != latest["edition"]:
            message = (
                f"Option B2 uses CEA's captive figures from {_named(captive)}: {captive['low']} and "
                f"{captive['high']} tCO₂/MWh. Those of edition {latest['edition']} are not held here."
            )
            yield check("captive_from_older_edition", Severity.NOTE, message) | {"vintage": label}
    for row in subject.answered("captive_factor"):
        yield from _typed_captive(subject, row)


def checks(subject: CheckContext) -> Iterator[Check]:
    """A factor of the plan serves every vintage, and is reported once unless their margins differ."""
    yield from {(each["key"], each["message"]): each for each in _found(subject)}.values()
