"""Paths into a case, such as `sites[0].tdl`."""

_LONGEST_NAME = 80


def member_path(parent: str, name: str) -> str:
    shown = name[:_LONGEST_NAME]  # an unknown field's name can be of any length
    return f"{parent}.{shown}" if parent else shown


def item_path(parent: str, index: int) -> str:
    return f"{parent}[{index}]"
