"""An instance that an ACVA hosts for its clients, where the official registry is another system."""

from accounts.models import Kind, Organisation


def outside_registry() -> str:
    """The official registry's name. Empty where this instance is the registry."""
    named = Organisation.objects.filter(kind=Kind.REGISTRY).values_list("outside_registry", flat=True)
    return named.first() or ""
