"""Filters that put a snapshot's codes into words."""

from decimal import Decimal

from django import template

from calc.deliveries import in_words
from evidence.viewing import marking
from projects.activities import activity_name
from projects.plan.eligibility import conditions_of, failed_conditions
from projects.rules import is_free_text
from snapshots import words
from snapshots.reading_units import ReadingUnit, reading_unit
from snapshots.schema import MeteredValue, Place

register = template.Library()
for function in (
    activity_name,
    conditions_of,
    failed_conditions,
    in_words,
    is_free_text,
    reading_unit,
    words.column_name,
    words.comparison_name,
    words.delivery_name,
    words.direction_name,
    words.figure_name,
    words.file_answers,
    words.invoice_name,
    words.kind_name,
    words.source_name,
    words.transcribed,
):
    register.filter(function)
register.filter("marked", marking)


@register.filter
def figure(value: str | Decimal, unit: ReadingUnit) -> str:
    return unit.number(value)


@register.filter
def amount(value: str | Decimal, unit: ReadingUnit) -> str:
    return unit.number(value) + unit.suffix


@register.filter
def extremes(value: MeteredValue) -> list[Decimal]:
    """The lowest reading and the highest, if they differ."""
    figures = {Decimal(reading["mwh"]) for reading in value["readings"]}
    return [min(figures), max(figures)] if len(figures) > 1 else []


@register.filter
def outline(place: Place) -> str:
    """An SVG path a little wider than the place, on a page that is 1 by 1."""
    left, right = place["left"] - 0.005, place["right"] + 0.005
    return f"M{left:.4f} {place['top'] - 0.003:.4f}H{right:.4f}V{place['bottom'] + 0.003:.4f}H{left:.4f}Z"
