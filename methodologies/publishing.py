"""Publishing a draft as a version that never changes."""

from methodologies.models import Methodology


def keep(methodology: Methodology) -> Methodology:
    """The stored row, which a shipped one gets here on its first use."""
    if not methodology._state.adding:
        return methodology
    Methodology.objects.bulk_create([methodology], ignore_conflicts=True)
    return Methodology.objects.get(id=methodology.id)
