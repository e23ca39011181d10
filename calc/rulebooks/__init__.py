"""The methodologies that the engine knows: every module here that has a `RULEBOOK`."""

from collections.abc import Iterable, Mapping
from importlib import import_module
from pkgutil import iter_modules

from calc.rulebooks.rulebook import Rulebook

__all__ = ["RULEBOOKS", "Rulebook"]


def discover(package: str, folders: Iterable[str]) -> dict[str, Rulebook]:
    modules = (import_module(f"{package}.{found.name}") for found in iter_modules(folders))
    listed: list[Rulebook] = [module.RULEBOOK for module in modules if hasattr(module, "RULEBOOK")]
    by_id = {rulebook.id: rulebook for rulebook in sorted(listed, key=lambda rulebook: rulebook.place)}
    if len(by_id) < len(listed):
        raise ImportError(f"Two rulebooks in {package} have the same id.")
    return by_id


RULEBOOKS: Mapping[str, Rulebook] = discover(__name__, __path__)
