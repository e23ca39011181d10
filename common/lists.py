"""A list page with search, filters, sorting and CSV export, from one description of its columns."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import islice
from typing import Any

from django.db.models import F, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from common import formats
from common.paging import counted_page
from common.spreadsheets import attachment, csv_text
from phrases import translated

ROWS_PER_QUERY = 500
MOST_WORDS = 8
NUMBER_CLASS, DATE_CLASS = SafeString(' class="number"'), SafeString(' class="date"')

Reader = Callable[[Any], Any]


def _nothing(row: Any) -> str:
    return ""


@dataclass(frozen=True)
class ListColumn:
    title: str
    value: Reader  # text, a whole number, a date or None
    order: str = ""  # the field that sorts it, if any
    link: Reader = _nothing
    tag: Reader = _nothing  # shows it as a status tag of this class
    hint: Reader = _nothing  # a second line, on the page alone
    is_number: bool = False
    is_for_export: bool = False  # in the CSV alone

    @property
    def key(self) -> str:
        return "-".join(self.title.lower().split())

    def cell(self, row: Any, *, is_heading: bool) -> SafeString:
        """As HTML. In a template, a page's few hundred cells took longer than all its queries."""
        value = self.value(row)
        text = (
            formats.day(value) if isinstance(value, date) else "" if value is None else str(translated(value))
        )
        content = formats.number(text) if self.is_number and text else text
        if link := self.link(row):
            content = format_html('<a href="{}">{}</a>', link, content)
        elif tag := self.tag(row):
            content = format_html('<span class="tag {}">{}</span>', tag, content)
        if hint := self.hint(row):
            content = format_html('{}<span class="hint">{}</span>', content, translated(hint))
        if is_heading:
            return format_html('<th scope="row">{}</th>', content)
        kind = NUMBER_CLASS if self.is_number else DATE_CLASS if isinstance(value, date) else SafeString()
        if not text:
            return format_html("<td{}>{}</td>", kind, content)
        return format_html('<td data-label="{}"{}>{}</td>', translated(self.title), kind, content)


@dataclass(frozen=True)
class Filter:
    name: str
    label: str
    choices: Sequence[tuple[str, Any]]
    where: str | Callable[[str], Q]  # a field that must equal the choice, or the condition for it

    def condition(self, chosen: str) -> Q:
        if chosen not in dict(self.choices):
            return Q(pk__in=[])
        return Q(**{self.where: chosen}) if isinstance(self.where, str) else self.where(chosen)


@dataclass(frozen=True)
class ListTable:
    noun: str  # of one row
    columns: Sequence[ListColumn]
    order: Sequence[str]
    search: Sequence[
        str | Callable[[str], Q]
    ]  # each word must be in one of these fields, or meet its condition
    search_help: str
    empty: str
    filters: Sequence[Filter] = ()
    present: Callable[[list[Any]], Sequence[Any]] = list  # from records to rows, in a fixed number of queries

    def select(self, records: QuerySet[Any], request: HttpRequest) -> QuerySet[Any]:
        for word in request.GET.get("q", "").replace("\0", "")[:200].split()[:MOST_WORDS]:
            ways = (
                Q(**{f"{way}__icontains": word}) if isinstance(way, str) else way(word) for way in self.search
            )
            records = records.filter(Q(*ways, _connector=Q.OR))
        for each in self.filters:
            if chosen := request.GET.get(each.name):
                records = records.filter(each.condition(chosen))
        sort = request.GET.get("sort", "")
        fields = [F(c.order) for c in self.columns if c.order and c.key == sort.removeprefix("-")]
        first = [f.desc(nulls_last=True) if sort[0] == "-" else f.asc(nulls_last=True) for f in fields]
        return records.order_by(*first, *self.order, "pk")

    def exported(self, records: QuerySet[Any]) -> Iterator[list[Any]]:
        yield [column.title for column in self.columns]
        remaining = records.iterator(ROWS_PER_QUERY)
        while some := list(islice(remaining, ROWS_PER_QUERY)):
            for row in self.present(some):
                yield [column.value(row) for column in self.columns]


def _heading(column: ListColumn, sort: str) -> dict[str, Any]:
    state = {column.key: "ascending", f"-{column.key}": "descending"}.get(sort, "")
    return {
        "column": column,
        "state": state,
        "sort": f"-{column.key}" if state == "ascending" else column.key,
    }


def _cells(columns: Sequence[ListColumn], row: Any) -> SafeString:
    return format_html_join(
        "\n", "{}", ([each.cell(row, is_heading=not n)] for n, each in enumerate(columns))
    )


def list_page(
    request: HttpRequest,
    table: ListTable,
    records: QuerySet[Any],
    template: str = "list_page.html",
    **context: Any,
) -> HttpResponse:
    records = table.select(records, request)
    if request.GET.get("format") == "csv":
        name = f"{table.noun.replace(' ', '-')}s-{timezone.localdate()}.csv"
        return attachment(csv_text(table.exported(records)), name, "text/csv; charset=utf-8")
    page = counted_page(records, request)
    columns = [column for column in table.columns if not column.is_for_export]
    context |= {
        "table": table,
        "page": page,
        "headings": [_heading(column, request.GET.get("sort", "")) for column in columns],
        "rows": [_cells(columns, row) for row in table.present(list(page))],
        "filters": [(each, request.GET.get(each.name, "")) for each in table.filters],
        "is_narrowed": any(request.GET.get(name) for name in ("q", *(each.name for each in table.filters))),
    }
    return render(request, template, context)
