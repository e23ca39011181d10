"""Whether every chain of the log still holds, and where one breaks."""

from dataclasses import dataclass

from audit.log import link
from audit.models import Chain
from common import progress


@dataclass(frozen=True)
class ChainBreak:
    chain: str
    entry: int
    message: str


@dataclass(frozen=True)
class LogCheck:
    chains: int
    entries: int
    breaks: list[ChainBreak]


def first_break(chain: Chain) -> ChainBreak | None:
    """Entries added since `chain` was read are left for the next check, so the server can keep running."""
    name, last_hash, count = str(chain.id), "", 0
    for count, entry in enumerate(chain.entries.filter(number__lte=chain.length).iterator(), 1):
        if entry.number != count:
            return ChainBreak(name, count, "This entry is missing.")
        last_hash = link(last_hash, entry.text)
        if last_hash != entry.hash:
            return ChainBreak(name, count, "This entry does not match its hash.")
    if count < chain.length:
        return ChainBreak(name, count + 1, "This entry and all after it are missing.")
    if last_hash != chain.last_hash:
        return ChainBreak(name, count, "The chain's head does not match this, its last entry.")
    newest = chain.entries.values_list("number", flat=True).last() or 0
    if Chain.objects.filter(id=chain.id, length__lt=newest).exists():
        return ChainBreak(name, newest, "This entry lies past the chain's head.")
    return None


def check_log() -> LogCheck:
    chains = list(Chain.objects.order_by("id"))
    breaks = [found for chain in progress.each("Checking the log", chains) if (found := first_break(chain))]
    return LogCheck(len(chains), sum(chain.length for chain in chains), breaks)
