"""Which case applies at a site that has both the grid and captive plants."""

from dataclasses import dataclass

from calc import checks
from calc.notes import Decision
from calc.parsing.fields import Field
from calc.parsing.refusals import each, gather
from calc.topics import Topic
from phrases import _

GRID_ONLY, CAPTIVE_ONLY, BOTH = "C.I", "C.II", "C.III"
_CASES = {GRID_ONLY: "only the grid", CAPTIVE_ONLY: "only the captive plants", BOTH: "both"}


@dataclass(frozen=True)
class CaseClaim:
    claimed: str | None
    applied: str
    reason: str

    @property
    def fell(self) -> bool:
        return self.claimed != self.applied


def judge_claim(site: Field) -> CaseClaim:
    if not site["case"].given:
        return CaseClaim(None, BOTH, "No case was claimed")
    claimed = site["case"].choice(_("which supply the project affects"), _CASES, Topic.CLAIMED_CASE)
    if claimed == BOTH:
        return CaseClaim(BOTH, BOTH, "The site states that the project affects both supplies")
    if weaknesses := _weaknesses(site):
        return CaseClaim(claimed, BOTH, f"Case {claimed} was claimed, but {' and '.join(weaknesses)}")
    return CaseClaim(claimed, claimed, "The claim has a justification and evidence, and is not doubted")


def record_claim(site: Field, claim: CaseClaim) -> None:
    field, topic = site["case"], Topic.CLAIMED_CASE
    title = site.label("which case applies")
    site.notes.record(Decision("case", field.path, title, f"Case {claim.applied}", f"{claim.reason}.", topic))
    if claim.fell:
        field.flag(
            checks.CASE_DEFAULTED,
            _("case {both} applies. {reason}.").format(both=BOTH, reason=claim.reason),
            topic,
        )


def _weaknesses(site: Field) -> list[str]:
    justification, evidence, doubted = gather(
        site["case_justification"].text,
        lambda: each(site["case_evidence"].items(), Field.text),
        site["case_doubted"].is_yes,
    )
    found = {
        "it has no justification": not justification.strip(),
        "it has no evidence": not any(reference.strip() for reference in evidence),
        "the verifier doubts it": doubted,
    }
    return [weakness for weakness, holds in found.items() if holds]
