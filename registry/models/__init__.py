"""The registry's decisions, its ledger of credits, and its warnings of double counting."""

from registry.models.credits import Block, Issuance
from registry.models.decisions import Acceptance, OutsideRecord
from registry.models.overlaps import Claim, Overlap

__all__ = ["Acceptance", "Block", "Claim", "Issuance", "OutsideRecord", "Overlap"]
