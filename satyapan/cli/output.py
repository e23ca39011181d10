"""What every subcommand prints in the same way."""

import json
import sys
from collections.abc import Mapping, Sequence
from typing import Any

REFUSED = 2


def print_json(value: Any) -> None:
    print(json.dumps(value), flush=True)


def refuse(errors: Sequence[Mapping[str, Any]], *, as_json: bool) -> int:
    """Print a refusal, and give the exit status that goes with it."""
    if as_json:
        print_json({"errors": list(errors)})
        return REFUSED
    for error in errors:
        place = f"{error['path']}: " if error.get("path") else ""
        clause = f" ({error['clause']})" if error.get("clause") else ""
        print(f"Error: {place}{error['message']}{clause}", file=sys.stderr)
    return REFUSED


def table(*rows: Sequence[str]) -> list[str]:
    """Its lines, with names down the left and figures set to the right."""
    first, *others = (max(map(len, column)) for column in zip(*rows, strict=True))
    return [
        "   ".join([name.ljust(first), *map(str.rjust, figures, others)]).rstrip() for name, *figures in rows
    ]
