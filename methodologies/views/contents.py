"""A methodology's contents as a page lists them, whether it is a draft or published."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any
from urllib.parse import urlencode

from django.core.paginator import Paginator
from django.http import HttpRequest
from django.urls import reverse

from accounts.models import Sector
from calc.rulebooks import RULEBOOKS
from methodologies.drafting import entries_of
from methodologies.examining import Problem
from methodologies.models import Draft, Methodology
from methodologies.sections import (
    CONSTANT,
    GIVEN,
    GRID_FACTORS,
    HELD_AGAINST,
    ROLES,
    SECTIONS,
    SIDES,
    Section,
)
from methodologies.trying import readings_in
from phrases import _, joined

ENTRIES_PER_PAGE = 50
SEARCHED = ("symbol", "id", "name", "label", "formula", "test", "when", "clause")


def crumbs(subject: Draft | Methodology | None = None) -> list[tuple[str, str]]:
    found = [(_("Home"), reverse("home")), (_("Methodologies"), reverse("methodologies"))]
    return [*found, (subject.name, subject.get_absolute_url())] if subject else found


def place_of(draft: Draft, section: Section, key: object = None) -> str:
    """The address of the draft's page that lists this entry."""
    keys = [entry["key"] for entry in entries_of(draft, section)]
    if str(key) not in keys:
        return f"{draft.get_absolute_url()}#{section.name}"
    page = keys.index(str(key)) // ENTRIES_PER_PAGE + 1
    return (
        f"{draft.get_absolute_url()}{'?' + urlencode({section.name: page}) if page > 1 else ''}#entry-{key}"
    )


def contents(
    request: HttpRequest, document: Mapping[str, Any], problems: Iterable[Problem] = ()
) -> dict[str, Any]:
    at: defaultdict[tuple[Section | None, str], list[Problem]] = defaultdict(list)
    for problem in problems:
        at[problem.section, problem.key].append(problem)
    words = request.GET.get("q", "")[:200].casefold().split()
    sections = [_listed(request, each, document.get(name, []), words, at) for name, each in SECTIONS.items()]
    return {
        "about": _particulars(document),
        "general_problems": at[None, ""],
        "sections": sections,
        "is_searchable": bool(words) or any(each["count"] > ENTRIES_PER_PAGE for each in sections),
    }


def _particulars(document: Mapping[str, Any]) -> dict[str, Any]:
    tools = document.get("tools", {})
    return {
        **document,
        "sector": dict(Sector.choices).get(document.get("sector", "")),
        "rulebook": RULEBOOKS[tools["rulebook"]].name,
        "generation": tools.get("generation"),
        "capped_baseline": tools.get("capped_baseline"),
        **{
            name: joined(", ", (ROLES[role] for role in tools.get(name, ()))).lower()
            for name in ("consumption", "combustion")
        },
        "grid_factors": [GRID_FACTORS[each] for each in document.get("grid_factors", ())],
    }


def _listed(
    request: HttpRequest,
    section: Section,
    entries: list[dict[str, Any]],
    words: list[str],
    problems: Mapping[tuple[Section | None, str], list[Problem]],
) -> dict[str, Any]:
    def matches(entry: Mapping[str, Any]) -> bool:
        text = " ".join(entry.get(name, "") for name in SEARCHED).casefold()
        return all(word in text for word in words)

    def address(number: int) -> str:
        return f"?{urlencode(request.GET.dict() | {section.name: number})}#{section.name}"

    found = [(index, entry) for index, entry in enumerate(entries) if matches(entry)]
    page = Paginator(found, ENTRIES_PER_PAGE).get_page(request.GET.get(section.name))
    return {
        "section": section,
        "template": f"methodologies/parts/{section.name}.html",
        "problems": problems[section, ""],
        "count": len(entries),
        "rows": [
            _row(index, entry, problems[section, entry["key"]] if "key" in entry else [])
            for index, entry in page
        ],
        "page": page.number,
        "pages": [(number, address(number)) for number in page.paginator.page_range],
    }


def _row(index: int, entry: Mapping[str, Any], problems: list[Problem]) -> dict[str, Any]:
    labels = entry.get("choice_labels", {})
    return {
        "unit": "",
        **entry,
        "number": index + 1,
        "problems": problems,
        "given": GIVEN.get(CONSTANT if "value" in entry else entry.get("given", "")),
        "side": SIDES.get(entry.get("side", "")),
        "role": ROLES.get(entry.get("role", "")),
        "held_against": HELD_AGAINST.get(entry.get("held_against", "")),
        "choices": [(each, labels.get(each)) for each in entry.get("choices", ())],
        "tried": [
            (symbol, readings_in(value) if isinstance(value, dict) else None, value)
            for symbol, value in sorted(entry.get("values", {}).items())
        ],
        "expected": sorted(entry.get("expected", {}).items()),
    }
