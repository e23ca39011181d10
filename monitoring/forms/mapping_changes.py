"""What one click on the mapping's page does to the answers so far. Each is sent as `set=NAME=VALUE`."""

from collections.abc import Collection

from django.http import QueryDict

from importers.meters.options import NO_TIME
from monitoring.forms.meter_mapping import COLUMN_OPTIONS
from monitoring.metering.meter_files import ROW_OPTIONS


def answers_sent(sent: QueryDict, flows: Collection[str]) -> tuple[dict[str, str], set[str]]:
    """The answers, and the options for which last time's answer has been turned down."""
    given = {name: str(sent[name]) for name in sent if sent[name] and name not in ("set", "afresh")}
    given["where"] = "\n".join(sent.getlist("where"))
    afresh = set(sent.getlist("afresh"))
    for change in filter(None, sent.getlist("set")):
        name, __, value = change.partition("=")
        if name == "afresh":
            afresh.add(value)
        else:
            _change(given, name, value, flows)
    # No answer holds for another sheet, and a row that is right in one column may be wrong in the next.
    if given.get("sheet") != given.get("sheet_shown", given.get("sheet")):
        return {"sheet": given.get("sheet", "")}, set()
    if given.get("column") != given.get("column_shown", given.get("column")):
        given |= {"keep_row": "", "new_meter_row": ""}
    return given, afresh


def _rows(listed: str) -> set[str]:
    return set(listed.replace(",", " ").split())


def _change(given: dict[str, str], name: str, value: str, flows: Collection[str]) -> None:
    if name in (*ROW_OPTIONS, "undo_row"):
        rows = _rows(value)
        for option in ROW_OPTIONS:
            listed = _rows(given.get(option, "")) - rows | (rows if option == name else set())
            given[option] = ", ".join(sorted(listed, key=lambda row: (len(row), row)))
    elif name == "where":
        given["where"] = "\n".join([*given["where"].splitlines(), value])
    elif name in ("export", "import"):
        _set_direction(given, name, value, flows)
    elif name == "unread":
        _release(given, value)
    elif name in COLUMN_OPTIONS:
        _release(given, value, name)
        given |= {name: value, **({"flow": "paired"} if name == "import_column" else {})}
    else:
        given[name] = value


def _release(given: dict[str, str], column: str, taken_by: str = "") -> None:
    """A column has one part."""
    if column == NO_TIME:
        return
    for option in COLUMN_OPTIONS:
        if given.get(option) == column and option != taken_by:
            del given[option]
            if option == "import_column" and given.get("flow") == "paired":
                given["flow"] = "export"


def _set_direction(given: dict[str, str], direction: str, column: str, flows: Collection[str]) -> None:
    flow = given.get("flow", "")
    held = {"import" if flow == "import" else "export": given.get("column")}
    if flow == "paired":
        held["import"] = given.get("import_column")
    other = held.get("import" if direction == "export" else "export")
    _release(given, column)
    given.pop("import_column", None)
    if other and other != column and "paired" in flows and flow in ("export", "import", "paired"):
        exported, imported = (column, other) if direction == "export" else (other, column)
        given |= {"column": exported, "import_column": imported, "flow": "paired"}
    else:
        given |= {"column": column, "flow": direction}
