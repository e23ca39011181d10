"""What stands between a draft and its publication, each fault at its entry."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from accounts.models import Sector
from calc.faults import CaseRefused, Fault
from calc.methodology.definition import Definition
from calc.methodology.published import MAX_BYTES, MAX_MEGABYTES
from calc.methodology.trials import example_faults
from calc.roles import EmissionRole
from methodologies import files
from methodologies.drafting import as_file, entries_of
from methodologies.identity import folded, id_of
from methodologies.models import Draft
from methodologies.sections import FIELDS, SECTIONS, Section
from methodologies.selectors import published_or_none
from phrases import _

ALREADY_PUBLISHED = _("{name} is already published, and never changes. Give this one another version.")
# No figure rests on these, so a draft can be tried before they are settled.
STAND_INS = {"code": "Draft", "version": "1", "title": "-", "summary": "-", "basis": "", "sector": "01"}
_IN_A_LIST = re.compile(rf"({'|'.join(SECTIONS)})(?:\[(\d+)\])?\.?")
_FIELD = re.compile(r"(\w*)(?:\.(\w+))?(?:\.readings\[(\d+)\])?")


@dataclass(frozen=True)
class Problem:
    """With no `section` it is in the particulars. With no `entry` it is of its section as a whole."""

    path: str
    message: str
    section: Section | None = None
    entry: Mapping[str, Any] = field(default_factory=dict)
    name: str = ""  # of the field
    member: str = ""  # of that field, such as one symbol of an example's values
    place: tuple[int, int] | None = None

    @property
    def key(self) -> str:
        return str(self.entry.get("key", ""))

    @property
    def formula(self) -> str:
        return str(self.entry.get(self.name, ""))

    @property
    def label(self) -> str:
        return FIELDS.get(self.member if self.name == "tools" else self.name, "")

    @property
    def subject(self) -> str:
        if self.section is None:
            return self.label or _("Particulars")
        return self.section.name_of(self.entry) if self.entry else self.section.title

    @property
    def in_full(self) -> str:
        return self.subject + ": " + self.message


@dataclass(frozen=True)
class Examination:
    definition: Definition | None  # None unless it can be read
    problems: list[Problem]

    def at(self, section: Section | None, key: object = "") -> list[Problem]:
        return [each for each in self.problems if each.section == section and each.key == str(key)]


def examine(draft: Draft) -> Examination:
    document = as_file(draft)
    definition, faults = _read(document)
    if runnable := definition or _read(document | STAND_INS)[0]:
        faults += [*_of_the_whole(runnable), *example_faults(runnable)]
    faults[:0] = _of_the_name(document)
    return Examination(definition, [_placed(draft, fault) for fault in faults])


def to_try(draft: Draft) -> tuple[Definition | None, list[Problem]]:
    """Its formulas, or what keeps them from being worked out."""
    definition, faults = _read(as_file(draft) | STAND_INS | {"examples": []})
    return definition, [_placed(draft, fault) for fault in faults]


def _read(document: Mapping[str, Any]) -> tuple[Definition | None, list[Fault]]:
    try:
        return files.definition_in(document), []
    except CaseRefused as refusal:
        return None, list(refusal.faults)


def _of_the_name(document: Mapping[str, Any]) -> Iterator[Fault]:
    code, version, sector = (document.get(name, "") for name in ("code", "version", "sector"))
    if held := published_or_none(id_of(code, version)):
        yield Fault("version", ALREADY_PUBLISHED.format(name=held.name))
    # The sector decides which agencies may verify, so a slip here must not pass.
    coded = re.fullmatch(r"bm[a-z]{2}([0-9]{2})\.[0-9]+", folded(code))
    if coded and sector and coded[1] in Sector.values and coded[1] != sector:
        message = _(
            "The {digits} in its code stands for “{sector}”. Choose that sector, or correct the code."
        )
        yield Fault("sector", message.format(digits=coded[1], sector=Sector(coded[1]).label))


def _of_the_whole(definition: Definition) -> Iterator[Fault]:
    tools = definition.tools
    roles = (*tools.consumption, *tools.combustion, *(equation.role for equation in definition.equations))
    if not tools.generation and EmissionRole.BASELINE not in roles:
        message = _(
            "Nothing counts as baseline emissions. Add an equation that does, or call a tool for them."
        )
        yield Fault("equations", message)
    if len(files.text_of(definition).encode()) > MAX_BYTES:
        message = _("Its file would be over {most} MB, and could not be imported. Shorten the examples.")
        yield Fault("examples", message.format(most=MAX_MEGABYTES))


def _placed(draft: Draft, fault: Fault) -> Problem:
    section, entry, rest = None, {}, fault.path
    if listed := _IN_A_LIST.match(rest):
        section, rest = SECTIONS[listed[1]], rest[listed.end() :]
        entry = entries_of(draft, section)[int(listed[2])] if listed[2] else {}
    name, member, message = within(rest, fault.message)
    return Problem(fault.path, message, section, entry, name, member, fault.place)


def within(path: str, message: str) -> tuple[str, str, str]:
    """The field and the member that a path starts with, and the message with any reading's number."""
    found = _FIELD.match(path)
    assert found
    if found[3]:
        message = _("Reading {number}: {fault}").format(number=int(found[3]) + 1, fault=message)
    return found[1], found[2] or "", message
