"""A warning of double counting goes to the registry alone: neither entity may learn of the other."""

from typing import Any

from django.urls import reverse

from accounts.models import Kind
from accounts.services import current_memberships
from activity.notifications import tell
from registry.models import Overlap


def warn(instance: Overlap, **kwargs: Any) -> None:
    if instance.is_open:
        tell(
            current_memberships().filter(organisation__kind=Kind.REGISTRY),
            "There is a new warning of double counting. Look into it.",
            reverse("overlaps"),
            occasion=f"overlap {instance.id} {instance.facts[:32]}",
        )
