"""What a check of a report found."""

from dataclasses import asdict, dataclass, field
from typing import Any, Literal, TypedDict

from documents import clock
from documents.signatures.certificates import Grant


class SignedBy(TypedDict):
    name: str
    organisation: str
    role: str
    field: str
    signed_at: str  # ISO 8601, in Indian time
    certificate: Literal["instance", "own"]
    timestamped: bool


@dataclass(frozen=True)
class Recomputed:
    agrees: bool
    credits: int | None  # the sum over vintages, whatever the opinion; None if a case was refused
    engine: str
    signed_engine: str
    differences: list[str]


@dataclass(frozen=True)
class PackContents:
    evidence: int
    log_entries: int
    log_from: int


@dataclass(frozen=True)
class CheckResult:
    # Only those whose signature is sound and trusted: anyone can put any name under a root of their own.
    signers: list[SignedBy] = field(default_factory=list)
    credits: int | None = None
    problems: list[str] = field(default_factory=list)
    opinion: str | None = None
    recomputed: Recomputed | None = None
    signatures_hold: bool = False
    is_demo: bool = False
    pack: PackContents | None = None  # of an audit pack that is whole

    @property
    def valid(self) -> bool:
        return not self.problems

    @property
    def fewer_today(self) -> int:
        """How many of the credits certified this engine does not give."""
        if self.recomputed is None or self.credits is None:
            return 0
        return max(0, self.credits - (self.recomputed.credits or 0))

    def as_json(self) -> dict[str, Any]:
        return {
            "valid": self.valid,
            "signers": self.signers,
            "credits": self.credits,
            "problems": self.problems,
            "opinion": self.opinion,
            "recomputed": asdict(self.recomputed) if self.recomputed else None,
            **({"demo": True} if self.is_demo else {}),
            **({"pack": asdict(self.pack)} if self.pack else {}),
        }


def signed_by(grant: Grant, *, certificate: Literal["instance", "own"], timestamped: bool) -> SignedBy:
    return SignedBy(
        name=grant.signer.name,
        organisation=grant.signer.organisation,
        role=grant.signer.role,
        field=grant.field,
        signed_at=grant.at.astimezone(clock.IST).isoformat(),
        certificate=certificate,
        timestamped=timestamped,
    )
