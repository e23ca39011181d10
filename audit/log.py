"""The append-only, hash-chained log."""

import hashlib
from typing import Any
from uuid import UUID

from django.db import transaction
from django.utils import timezone

from audit.models import Chain, Entry
from common.canonical import canonical
from common.hooks import Hook

# Sent inside the entry's transaction, with its chain, event, author and details.
after_entry: Hook[[UUID, str, dict[str, str] | None, dict[str, Any]], None] = Hook()


def link(previous_hash: str, text: str) -> str:
    return hashlib.sha256(f"{previous_hash}\n{text}".encode()).hexdigest()


@transaction.atomic
def record(chain_id: UUID, event: str, *, by: dict[str, str] | None, **details: Any) -> None:
    """Add an entry. Call it inside the transaction that makes the change."""
    chain, _ = Chain.objects.select_for_update().get_or_create(id=chain_id)
    chain.length += 1
    text = canonical(
        {
            "number": chain.length,
            "at": timezone.now().isoformat(),
            "event": event,
            "by": by,
            "details": details,
        }
    )
    chain.last_hash = link(chain.last_hash, text)
    chain.save()
    Entry.objects.create(chain=chain, number=chain.length, text=text, hash=chain.last_hash)
    after_entry.send(chain_id, event, by, details)
