"""Checks that hold a project's own emission factors to CEA's."""

from collections.abc import Iterator
from decimal import Decimal

from calc.checks import Severity
from common import formats
from monitoring.checks.check import Check, check
from monitoring.checks.subject import Figure, Subject
from projects.rows import Row
from reference.selectors import captive_figures

# CEA's margins are held to six places, so their mean may pass its combined margin by rounding alone.
ROUNDING = Decimal("0.000001")


def _named(data: Figure) -> str:
    return f"edition {data['edition']}, {data['financial_year']}"


def _baseline_factor(
    subject: Subject, option: Row, vintage: str, chosen: Row | None
) -> tuple[Row, Decimal] | None:
    """A delivery point's factor, and the answer that sets it. None until it has been given."""
    item = option["item"]
    if stated := subject.row(item, "fixed_ef") or subject.row(item, "baseline_ef", vintage):
        return stated, Decimal(stated["value"])
    if chosen and option["value"] == "combined_margin":
        return chosen, Decimal(chosen["value"]["combined_margin"])
    if chosen and (weight := subject.row(item, "om_weight")):
        share = Decimal(weight["value"]) / 100
        operating, build = (Decimal(chosen["value"][f"{name}_margin"]) for name in ("operating", "build"))
        return weight, share * operating + (1 - share) * build
    return None


def _above_the_margin(subject: Subject, vintage: str, latest: Figure) -> Iterator[Check]:
    chosen = next((row for row in subject.answered("grid_data") if row["vintage"] == vintage), None)
    margin = Decimal(latest["combined_margin"])
    factors = (
        _baseline_factor(subject, option, vintage, chosen) for option in subject.answered("factor_option")
    )
    for row, factor in {row["key"]: (row, factor) for row, factor in filter(None, factors)}.values():
        is_older_data = row is chosen
        # With no reason given, older data is already blocked as such.
        if factor < margin + ROUNDING or (is_older_data and not row["note"]):
            continue
        if is_older_data:
            remedy = "Use the latest CEA data."
        elif row["vintage"]:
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


def _typed_captive(subject: Subject, row: Row) -> Iterator[Check]:
    """Only older submissions have one. Each is judged by the editions that were held when it was made."""
    known = subject.vintages[row["vintage"]]["latest_cea"]
    cea = captive_figures(row["vintage"], up_to=known and known["edition"])
    if cea and not Decimal(cea["low"]) <= Decimal(row["value"]) <= Decimal(cea["high"]):
        message = (
            f"The captive factor was typed as {row['shown']} tCO₂/MWh, but CEA's figures are "
            f"{cea['low']} and {cea['high']} ({_named(cea)}). Submit the period again, to use CEA's."
        )
        yield check("captive_factor_not_cea", "blocking", message, row)


def checks(subject: Subject) -> Iterator[Check]:
    for label, vintage in subject.vintages.items():
        latest, captive = vintage["latest_cea"], vintage.get("cea_captive")
        if latest:
            yield from _above_the_margin(subject, label, latest)
        if latest and captive and captive["edition"] != latest["edition"]:
            message = (
                f"Option B2 uses CEA's captive figures from {_named(captive)}: {captive['low']} and "
                f"{captive['high']} tCO₂/MWh. Those of edition {latest['edition']} are not held here."
            )
            yield check("captive_from_older_edition", Severity.NOTE, message) | {"vintage": label}
    for row in subject.answered("captive_factor"):
        yield from _typed_captive(subject, row)
