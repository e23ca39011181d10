"""The methodologies that the engine knows. Each is one module, composed from `calc.rules`."""

from collections.abc import Mapping
from types import MappingProxyType

from calc.rulebooks.bm_t_003 import BM_T_003
from calc.rulebooks.cdm_am00xx import CDM_AM00XX
from calc.rulebooks.cdm_eb32_v1 import CDM_EB32_V1
from calc.rulebooks.cdm_tool05_v2 import CDM_TOOL05_V2
from calc.rulebooks.rulebook import Rulebook
from calc.rulebooks.vcs_draft_2023 import VCS_DRAFT_2023

__all__ = ["RULEBOOKS", "Rulebook"]

RULEBOOKS: Mapping[str, Rulebook] = MappingProxyType(
    {rulebook.id: rulebook for rulebook in [BM_T_003, CDM_TOOL05_V2, CDM_EB32_V1, VCS_DRAFT_2023, CDM_AM00XX]}
)
