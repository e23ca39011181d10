"""A methodology's file, as a registry publishes it, and the part of it that goes into a case."""

from collections.abc import Iterator, Mapping
from dataclasses import fields, replace
from decimal import Decimal
from itertools import islice
from typing import Any

from calc.faults import MAX_FAULTS, CaseRefused, Fault
from calc.methodology.accounting import read_program
from calc.methodology.definition import (
    Condition,
    Definition,
    Entry,
    Equation,
    Example,
    Given,
    GridFactor,
    HeldAgainst,
    Parameter,
    Tools,
)
from calc.methodology.program import program_of
from calc.methodology.publishing_rules import broken_rules
from calc.methodology.reading import MOST_CHOICES, MOST_ENTRIES, UNSTORABLE, UNSTORABLE_MESSAGE, Reader
from calc.methodology.trials import cited
from calc.parsing.case import Case
from calc.parsing.field_names import FieldTree, field_tree_of, refuse_unknown_fields, unknown_members
from calc.parsing.fields import Field
from calc.parsing.loading import load_object
from calc.parsing.paths import item_path, member_path
from calc.parsing.refusals import Refusal, gather
from calc.parsing.schema import shared_schema
from calc.roles import EmissionRole
from phrases import _

FORMAT = 1
MAX_MEGABYTES = 2
MAX_BYTES = MAX_MEGABYTES * 1024 * 1024
SECTORS = ("01", "02", "03", "04", "05")
MOST_EXAMPLES = 50
LONGEST_CODE, LONGEST_VERSION, LONGEST_TITLE, LONGEST_NOTE = 60, 20, 300, 2000
_DEEPEST, _MOST_ITEMS = 12, 200_000


def load_document(data: bytes) -> dict[str, Any]:
    """A file as JSON that can be stored: its numbers with a point become decimal text. Or `CaseRefused`."""
    if len(data) > MAX_BYTES:
        message = _("The file is larger than {most} MB, which no methodology is. Choose another file.")
        raise CaseRefused([Fault("", message.format(most=MAX_MEGABYTES))])
    document = load_object(data, "file")
    _refuse_unstorable(document)
    return {name: _as_text(value) for name, value in document.items()}


def read_definition(document: Mapping[str, Any]) -> Definition:
    """Raises `CaseRefused` with every fault. Its worked examples are read, and `trials` runs them."""
    _refuse_unstorable(document)
    reader = _FileReader()
    definition = reader.definition(Case(document).field)
    program = program_of(definition)
    found = reader.along_with([*program.faults, *broken_rules(program)])
    if faults := [*islice(unknown_members(document, _FIELDS, ""), MOST_ENTRIES), *found][:MAX_FAULTS]:
        raise CaseRefused(map(cited, faults))
    return definition


def case_section(definition: Definition) -> dict[str, Any]:
    """A case's `methodology`. It has only the conditions with a test, into which `when` is folded."""
    tested = [replace(each, test=each.folded_test) for each in definition.conditions if each.test]
    return {
        "code": definition.code,
        "version": definition.version,
        **({"units": list(definition.units)} if definition.units else {}),
        "parameters": [_parameter(each) for each in definition.parameters],
        "equations": [_stated(each, "symbol", "formula", "unit", "role") for each in definition.equations],
        "conditions": [_stated(each, "id", "test") for each in tested],
    }


def check_section(section: Mapping[str, Any]) -> None:
    """Raises `CaseRefused` for whatever is wrong with a case's `methodology`, whatever its values may be."""
    case = Case({"methodology": section})
    try:
        gather(
            lambda: refuse_unknown_fields(case.field.value, field_tree_of(shared_schema())),
            lambda: read_program(case.field["methodology"]),
        )
    except Refusal as refusal:
        raise CaseRefused(map(cited, refusal.problems)) from None


def _parameter(parameter: Parameter) -> dict[str, Any]:
    if parameter.choices:
        return {**_stated(parameter, "symbol", "value"), "choices": list(parameter.choices)}
    return _stated(parameter, "symbol", "unit", "value", "min", "max", "side", "intensive")


def _stated(entry: Entry, *names: str) -> dict[str, Any]:
    found = {name: getattr(entry, name) for name in (*names, "label", "help", "clause", "source")}
    return {name: value if value is True else str(value) for name, value in found.items() if value}


def _names(kind: type) -> FieldTree:
    return dict.fromkeys(field.name for field in fields(kind))


_FIELDS: FieldTree = {
    "format": None,
    **_names(Definition),
    "parameters": _names(Parameter),
    "equations": _names(Equation),
    "conditions": _names(Condition),
    "tools": _names(Tools),
    "examples": _names(Example),
}


class _FileReader(Reader):
    def definition(self, section: Field) -> Definition:
        if self.number(section["format"]) != str(FORMAT):
            self.fault(section["format"], _("State the file's format. This version reads format 1."))
        factors = section["grid_factors"]
        allowed = self.listed(factors, MOST_CHOICES, self._grid_factor)
        if factors.is_list and not factors.value:
            self.fault(factors, _("Allow at least one grid factor."))
        return replace(
            super().definition(section),
            code=self._line(section["code"], LONGEST_CODE, _("Enter the methodology's code.")),
            version=self._line(section["version"], LONGEST_VERSION, _("Enter its version, such as 1.0.")),
            title=self._line(section["title"], LONGEST_TITLE, _("Enter the methodology's title.")),
            summary=self.text(
                section["summary"], LONGEST_NOTE, _("Say in plain words what a project under it does.")
            ),
            basis=self.text(section["basis"], LONGEST_NOTE),
            sector=self.word(section["sector"], _("the sector"), SECTORS, required=True),
            tools=self.attempt(lambda: self._tools(section["tools"]), Tools()),
            grid_factors=tuple(allowed) or (GridFactor.COMBINED_MARGIN,),
            examples=tuple(self.groups(section["examples"], self._example, MOST_EXAMPLES)),
        )

    def parameter(self, entry: Field) -> Parameter:
        labels = self._members(entry["choice_labels"])
        return replace(
            super().parameter(entry),
            given=self.member(entry["given"], _("how its value is given"), Given) or Given.MONITORED,
            choice_labels={name: self.text(field) for name, field in labels.items()},
            held_against=self._held_against(entry),
            **self._asking(entry),
        )

    def equation(self, entry: Field) -> Equation:
        return replace(super().equation(entry), held_against=self._held_against(entry))

    def condition(self, entry: Field) -> Condition:
        return replace(super().condition(entry), **self._asking(entry))

    def _asking(self, entry: Field) -> dict[str, Any]:
        return {"when": self.formula(entry["when"]), "evidence": self.text(entry["evidence"], LONGEST_NOTE)}

    def _held_against(self, entry: Field) -> HeldAgainst | None:
        return self.member(entry["held_against"], _("what it is held against"), HeldAgainst)

    def _line(self, field: Field, longest: int, request: str) -> str:
        text = self.text(field, longest, request).strip()
        if not text.isprintable():
            self.fault(field, _("Write this on one line, in plain characters."))
        return text

    def _tools(self, field: Field) -> Tools:
        # Imported here, because the rulebooks' questions are made from definitions.
        from calc.rulebooks import RULEBOOKS

        tools = [rulebook.id for rulebook in RULEBOOKS.values() if rulebook.is_electricity_tool]
        return Tools(
            rulebook=self.word(field["rulebook"], _("the tool for electricity"), tools) or Tools.rulebook,
            generation=self.attempt(field["generation"].is_yes, False),
            consumption=tuple(self.listed(field["consumption"], MOST_CHOICES, self._role)),
            capped_baseline=self.attempt(field["capped_baseline"].is_yes, False),
            combustion=tuple(self.listed(field["combustion"], MOST_CHOICES, self._role)),
        )

    def _role(self, field: Field) -> EmissionRole | None:
        return self.member(field, _("a role"), EmissionRole, required=True)

    def _grid_factor(self, field: Field) -> GridFactor | None:
        return self.member(field, _("a grid factor"), GridFactor, required=True)

    def _example(self, entry: Field) -> Example:
        expected = {}
        for symbol, field in self._members(entry["expected"]).items():
            if (number := self.number(field)) is None:
                self.fault(field, _("Enter what {symbol} must come to.").format(symbol=symbol))
            expected[symbol] = number or "0"
        request = _("Name a condition.")
        return Example(
            name=self.text(entry["name"], LONGEST_TITLE, _("Give this example a name.")),
            values={symbol: field.value for symbol, field in self._members(entry["values"]).items()},
            expected=expected,
            fails=tuple(
                self.listed(entry["fails"], MOST_ENTRIES, lambda item: self.text(item, request=request))
            ),
        )

    def _members(self, field: Field) -> dict[str, Field]:
        if isinstance(field.value, Mapping) and len(field.value) <= 2 * MOST_ENTRIES:
            return {name: field[name] for name in field.value}
        if field.is_group:
            self.fault(field, _("This has more entries than the methodology can have symbols."))
        elif field.given:
            self.fault(field, _("Give a group of named fields here (in curly brackets)."))
        return {}


def _refuse_unstorable(document: object) -> None:
    """Before anything is read of it, so that a huge file costs little."""
    if not isinstance(document, Mapping):
        raise CaseRefused([Fault("", _("A methodology is one JSON object, in curly brackets."))])
    faults = []
    for count, (path, value, depth) in enumerate(_everything(document, "", 0)):
        if count > _MOST_ITEMS:
            raise CaseRefused([Fault(path, _("The file holds far more than a methodology can."))])
        if depth > _DEEPEST:
            raise CaseRefused([Fault(path, _("This is nested too deeply. Check its brackets."))])
        names = value if isinstance(value, Mapping) else [value] if isinstance(value, str) else []
        if any(not isinstance(text, str) or UNSTORABLE.search(text) for text in names):
            faults.append(Fault(path, UNSTORABLE_MESSAGE))
    if faults:
        raise CaseRefused(faults[:MAX_FAULTS])


def _everything(value: object, path: str, depth: int) -> Iterator[tuple[str, object, int]]:
    yield path, value, depth
    if isinstance(value, Mapping):
        for name, member in value.items():
            yield from _everything(member, member_path(path, UNSTORABLE.sub("?", str(name))), depth + 1)
    elif isinstance(value, list | tuple):
        for index, item in enumerate(value):
            yield from _everything(item, item_path(path, index), depth + 1)


def _as_text(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _as_text(member) for name, member in value.items()}
    if isinstance(value, list):
        return list(map(_as_text, value))
    return f"{value:f}" if isinstance(value, Decimal) else value
