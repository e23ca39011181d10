"""A methodology's formulas: read, checked for their units, and worked out exactly."""

from calc.formulas.reading import parse
from calc.formulas.syntax import FormulaFault, Node, symbols_in

__all__ = ["FormulaFault", "Node", "parse", "symbols_in"]
