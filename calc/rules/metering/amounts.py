"""How a record states its amount: `mwh` and `value` mean the same, whatever the quantity's unit."""

from collections.abc import Mapping
from typing import Any

AMOUNT = ("mwh", "value")
INVOICED = ("invoiced_mwh", "invoiced_value")


def stated(record: Mapping[str, Any], names: tuple[str, str] = AMOUNT) -> Any:
    """Of a record that is stored, or that the engine has accepted. None if it has neither name."""
    return next((record[name] for name in names if record.get(name) is not None), None)


def without(record: Mapping[str, Any], names: tuple[str, str]) -> dict[str, Any]:
    return {name: given for name, given in record.items() if name not in names}
