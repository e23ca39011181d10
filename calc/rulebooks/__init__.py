"""The methodologies that the engine knows. Each is one module, composed from `calc.rules`."""

from collections.abc import Mapping
from types import MappingProxyType

from calc.rulebooks.bm_t_003 import BM_T_003
from calc.rulebooks.rulebook import Rulebook

__all__ = ["RULEBOOKS", "Rulebook"]

RULEBOOKS: Mapping[str, Rulebook] = MappingProxyType({rulebook.id: rulebook for rulebook in [BM_T_003]})
