"""What a check of a report found."""

from dataclasses import dataclass, field
from typing import Any, TypedDict

from documents.certificates import Grant


class SignedBy(TypedDict):
    name: str
    organisation: str
    role: str
    field: str
    signed_at: str  # ISO 8601, in Indian time


@dataclass(frozen=True)
class Verdict:
    # Only those whose signature is sound and trusted: anyone can put any name under a root of their own.
    signers: list[SignedBy] = field(default_factory=list)
    credits: int | None = None
    problems: list[str] = field(default_factory=list)

    @property
    def valid(self) -> bool:
        return not self.problems

    def as_json(self) -> dict[str, Any]:
        return {
            "valid": self.valid,
            "signers": self.signers,
            "credits": self.credits,
            "problems": self.problems,
        }


def signed_by(grant: Grant) -> SignedBy:
    return SignedBy(
        name=grant.signer.name,
        organisation=grant.signer.organisation,
        role=grant.signer.role,
        field=grant.field,
        signed_at=grant.at.isoformat(),
    )
