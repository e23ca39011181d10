"""Whether this instance is a demo. Its database says so, however it is served or restored."""

import logging
from pathlib import Path

from django.conf import settings

from accounts.models import Kind, Organisation, User

logger = logging.getLogger(__name__)

ACCOUNTS_FILE, REGISTRY = "demo-accounts.json", "Demo Carbon Registry"
FILE_PREFIX = "DEMO-"
WARNING = (
    "This instance is a demo. Its made-up accounts can sign reports, and issue and cancel credits, with a "
    "password alone. Keep no real work in it: for that, start a new instance without --demo."
)
_known: bool | None = None


def is_demo() -> bool:
    """Only an instance with no organisation can become one, so each process need ask only once."""
    global _known
    if _known is None:
        if not Organisation.objects.exists():
            return False
        # The oldest demos have no marked accounts, if their list was lost before they were migrated.
        registry = Organisation.objects.filter(kind=Kind.REGISTRY, name=REGISTRY)
        _known = User.objects.filter(is_demo=True).exists() or registry.exists()
    return _known or settings.OFFER_DEMO_ACCOUNTS


def seems_demo() -> bool:
    """For a start or an error page, which must go on whatever is wrong with the database."""
    try:
        return is_demo()
    except Exception:
        return Path(settings.DATA_DIR, ACCOUNTS_FILE).exists()


def forget() -> None:
    """For a process whose database has been replaced."""
    global _known
    _known = None


def announce() -> None:
    if seems_demo():
        logger.warning(WARNING)


def file_name(name: str) -> str:
    return FILE_PREFIX + name if is_demo() else name
