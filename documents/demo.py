"""How a demo instance's documents say so, and how its reports are recognised."""

from collections.abc import Mapping, Sequence
from typing import Any

NOTICE = "DEMO. This comes from a demonstration of Satyapan. It is not a real record, and certifies nothing."
# A report whose results do not say either way is known by the made-up agencies that signed it.
AGENCIES = ("Sample Verification Services", "Specimen Assurance LLP")


def is_demo_report(results: Mapping[str, Any], signers: Sequence[Mapping[str, Any]]) -> bool:
    if "demo" in results:
        return bool(results["demo"])
    return any(signer["organisation"] in AGENCIES for signer in signers)
