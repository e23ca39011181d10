"""A project's audit log in plain words, as far as one organisation may see it."""

import json
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

from accounts.models import Kind, Membership
from activity.wording import ALL, wording_of
from audit.models import Entry
from monitoring.access import periods_visible_to
from monitoring.models import Period
from phrases import _
from projects.models import Engagement, Project


@dataclass(frozen=True)
class TimelineEntry:
    at: datetime
    text: str
    by: dict[str, str] | None
    period: Period | None


def entries(actor: Membership, project: Project) -> Iterator[TimelineEntry]:
    """Newest first. `project` must be one that the actor may see."""
    periods = {str(period.id): period for period in periods_visible_to(actor).filter(project=project)}
    engagement = Engagement.objects.filter(project=project, acva=actor.organisation, ended_at=None).first()
    named = project.items.values_list("id", "name") if actor.holds(Kind.ENTITY) else []
    names = {str(item_id): name for item_id, name in named}
    texts = Entry.objects.filter(chain=project.id).order_by("-number").values_list("text", flat=True)
    for entry in map(json.loads, texts.iterator()):
        kinds, words = wording_of(entry["event"])
        at, details = datetime.fromisoformat(entry["at"]), entry["details"]
        if actor.kind not in kinds:
            continue
        # An agency that is only invited, or has left, follows nothing. None sees another's own work.
        follows = engagement and engagement.accepted_at and (kinds == ALL or at >= engagement.created_at)
        if actor.holds(Kind.ACVA) and not follows and entry["event"] != "project.registered":
            continue
        item = names.get(details.get("item"), _("an item that was later removed"))
        text = words.format_map(defaultdict(str, details, item=item))
        yield TimelineEntry(at, text, entry["by"], periods.get(details.get("period")))
