"""A project's rules: the tool that it uses, within the methodology that it is registered under."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

from calc.methodology.published import read_definition
from calc.questions.methodology.questionnaire import takes_a_methodology, with_eligibility, with_methodology
from calc.rulebooks import RULEBOOKS, Rulebook
from methodologies.models import Methodology
from snapshots.schema import AppliedMethodology, RegistrationSnapshot

UNCONFIRMED = " (unconfirmed)"


@dataclass(frozen=True)
class _Version:
    sha256: str
    is_confirmed: bool
    document: Mapping[str, Any] = field(compare=False)


@lru_cache(maxsize=64)
def _within(tool: Rulebook, version: _Version | None) -> Rulebook:
    if not takes_a_methodology(tool.questionnaire):
        return replace(tool, questionnaire=with_eligibility(tool.questionnaire))
    definition = read_definition(version.document) if version else None
    if version and definition and not version.is_confirmed:
        # Every clause then says so, wherever it is printed: on a form, in the trace, in the workbook.
        definition = replace(definition, version=definition.version + UNCONFIRMED)
    return replace(tool, questionnaire=with_methodology(tool.questionnaire, definition))


def rulebook_for(tool: str, methodology: Methodology | None = None) -> Rulebook:
    version = methodology and _Version(methodology.sha256, methodology.is_confirmed, methodology.document)
    return _within(RULEBOOKS[tool], version)


def rulebook_of(snapshot: RegistrationSnapshot) -> Rulebook:
    """From the snapshot alone, with the methodology as it stood then."""
    applied = snapshot["project"].get("methodology")
    version = applied and _Version(applied["sha256"], applied["is_confirmed"], snapshot["methodology_file"])
    return _within(RULEBOOKS[snapshot["project"]["rulebook"]], version or None)


def applied(methodology: Methodology) -> AppliedMethodology:
    tools = methodology.document.get("tools", {})
    return {
        "id": str(methodology.id),
        "code": methodology.code,
        "version": methodology.version,
        "name": methodology.name,
        "title": methodology.title,
        "sector": methodology.sector,
        "calls_rulebook": bool(tools.get("generation") or tools.get("consumption")),
        "sha256": methodology.sha256,
        "is_confirmed": methodology.is_confirmed,
    }


def is_free_text(snapshot: RegistrationSnapshot) -> bool:
    """Whether the methodology is only named, so that nothing holds the project to it."""
    project = snapshot["project"]
    return "methodology" not in project and takes_a_methodology(RULEBOOKS[project["rulebook"]].questionnaire)
