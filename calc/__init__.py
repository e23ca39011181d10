"""The calculation core: a case in, an exact and fully traced result out."""

from calc.engine import calculate
from calc.faults import CaseRefused, Fault
from calc.parsing.loading import load_case
from calc.result import Result
from calc.version import ENGINE_VERSION

__all__ = ["ENGINE_VERSION", "CaseRefused", "Fault", "Result", "calculate", "load_case"]
