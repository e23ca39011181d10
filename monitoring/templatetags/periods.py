from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from django import template

from accounts.models import Membership
from monitoring.access import periods_visible_to
from monitoring.sight import Sight, sights
from projects.models import Project

register = template.Library()

CHART_WIDTH, CHART_HEIGHT, WIDEST_BAR = 640, 120, 64


@register.simple_tag
def periods_of(actor: Membership, project: Project) -> list[Sight]:
    return sights(actor, periods_visible_to(actor).filter(project=project))


@register.inclusion_tag("monitoring/chart.html")
def readings_chart(readings: Sequence[Mapping[str, Any]], label: str) -> dict[str, Any]:
    values = [max(Decimal(reading["mwh"]), Decimal(0)) for reading in readings]
    highest = max(values, default=0)
    if len(values) < 3 or not highest:
        return {}
    step = min(CHART_WIDTH / len(values), WIDEST_BAR)
    heights = [float(value / highest) * CHART_HEIGHT for value in values]
    return {
        "bars": [
            {
                "x": f"{step * (index + 0.1):.2f}",
                "y": f"{CHART_HEIGHT - height:.2f}",
                "height": f"{height:.2f}",
            }
            for index, height in enumerate(heights)
        ],
        "bar_width": f"{step * 0.8:.2f}",
        "width": f"{step * len(values):.2f}",
        "height": CHART_HEIGHT,
        "label": label,
        "highest": highest,
        "first": readings[0]["from"],
        "last": readings[-1]["to"],
    }
