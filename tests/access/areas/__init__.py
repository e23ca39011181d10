"""Who may use each route. A route that is in no area fails the tests.

An area has `RULES` and `PUBLIC`, and may have `extend(world)` to add the records that they name.
"""

from importlib import import_module
from pkgutil import iter_modules

AREAS = [import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__)]
RULES = {name: rules for area in AREAS for name, rules in area.RULES.items()}
PUBLIC = {name: args for area in AREAS for name, args in area.PUBLIC.items()}
