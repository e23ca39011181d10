"""Finding the header among title rows, and choosing a column for each role."""

from dataclasses import dataclass

from importers.deliveries.roles import ColumnRole, role_of
from importers.deliveries.units import has_foreign_unit, is_ratio, quantity_unit
from importers.errors import FileRefused, Problem
from importers.meters.cells import CellContent, content_of
from importers.meters.labels import names_and_labels
from importers.meters.vocabulary import Words
from importers.rows import Row
from importers.text import excerpt, listing, tidy, words
from phrases import _

MOST_COLUMNS = 500
_LATEST_HEADER_ROW = 60
_SUBHEADING = Words("gross|tare|nett?|no|number|date|arb|adb|rs|inr|₹|%")
_NO_HEADER = _(
    'No deliveries were found. The file needs a header with a "Date" and a "Quantity", then a row '
    "for each delivery. The blank template has them."
)


@dataclass(frozen=True)
class DeliveryColumn:
    index: int
    name: str
    role: ColumnRole | None
    rank: int


@dataclass(frozen=True)
class DeliveryHeader:
    columns: list[DeliveryColumn]
    rows: list[Row]  # as written, to know them where they are repeated
    end: int  # how many rows, titles included, come before the data

    def having(self, *roles: ColumnRole) -> list[DeliveryColumn]:
        return [column for column in self.columns if column.role in roles]


def find_header(head: list[Row]) -> DeliveryHeader | None:
    """The first row, or pair of rows, to name a date and a quantity. Failing that, a date among others."""
    rows = [[tidy(cell) for cell in row[:MOST_COLUMNS]] for row in head[:_LATEST_HEADER_ROW]]
    dated = []
    for number, row in enumerate(rows):
        if not _is_words(row):
            continue
        below = rows[number + 1] if number + 1 < len(rows) else []
        paired = [row, below] if _is_second_row(row, below) else [row]
        header = _header(paired, number + len(paired))
        if header.having(ColumnRole.DATE):
            if header.having(ColumnRole.QUANTITY, ColumnRole.OTHER_AMOUNT):
                return header
            dated.append(header)
    return max(dated, key=lambda header: sum(map(bool, header.rows[0])), default=None)


def choose_columns(
    header: DeliveryHeader | None, quantity: str | None, warnings: list[str]
) -> dict[ColumnRole, DeliveryColumn]:
    if header is None:
        raise FileRefused(Problem(_NO_HEADER))
    chosen = {ColumnRole.QUANTITY: _named(header, quantity) if quantity else _quantity(header)}
    for role in ColumnRole:
        rivals = [column for column in header.having(role) if column != chosen[ColumnRole.QUANTITY]]
        if not rivals or role in (ColumnRole.QUANTITY, ColumnRole.OTHER_AMOUNT, ColumnRole.LOAD):
            continue
        best = [column for column in rivals if column.rank == min(rival.rank for rival in rivals)]
        if len(best) > 1 and role not in (
            ColumnRole.DATE,
            ColumnRole.NUMBER,
            ColumnRole.SUPPLIER,
            ColumnRole.FUEL,
        ):
            message = _("Several columns could be the {role}: {best}. Keep only the one to be used.").format(
                role=role, best=_names(best)
            )
            raise FileRefused(Problem(message, header.end))
        chosen[role] = best[0]
        if len(rivals) > 1 and role in (ColumnRole.DATE, ColumnRole.NCV, ColumnRole.GCV):
            rivals.remove(best[0])
            warnings.append(
                _('The {role} is taken from "{chosen}", and not from {rivals}.').format(
                    role=role, chosen=best[0].name, rivals=_names(rivals)
                )
            )
    if ColumnRole.DATE not in chosen:
        raise FileRefused(
            Problem(
                _('"{column}" holds the dates.').format(column=chosen[ColumnRole.QUANTITY].name),
                option="column",
            )
        )
    return chosen


def _is_words(row: Row) -> bool:
    filled = [cell for cell in row if cell]
    return len(filled) > 1 and all(
        content_of(cell[:100]) in (CellContent.TEXT, CellContent.NOTHING) for cell in filled
    )


def _is_second_row(upper: Row, lower: Row) -> bool:
    """Units or subheadings, and not a whole header under a title, nor a note."""
    filled = [cell for cell in lower if cell]
    if not filled or any(
        content_of(cell[:100]) not in (CellContent.TEXT, CellContent.NOTHING) for cell in filled
    ):
        return False
    if not any(map(role_of, upper)):
        return False
    alone = _header([lower], 0)
    if alone.having(ColumnRole.DATE) and alone.having(ColumnRole.QUANTITY) and all(lower[: len(upper)]):
        return any(_SUBHEADING.are_all_of(cell) for cell in filled if words(cell) != "date")
    return any(
        quantity_unit(cell.casefold().replace("in ", ""))
        or is_ratio(cell)
        or _SUBHEADING.are_all_of(cell)
        or (cell.startswith("(") and has_foreign_unit(cell))
        or (role_of(cell) or (None,))[0] in (ColumnRole.NCV, ColumnRole.GCV)
        for cell in filled
    )


def _header(rows: list[Row], end: int) -> DeliveryHeader:
    width = max(map(len, rows))
    upper, lower = ([*row, *[""] * (width - len(row))] for row in (*rows, [])[:2])
    labels, spanning = [], ""
    for above, below in zip(upper, lower, strict=True):
        # A merged cell is saved with its text in only the first of its columns.
        spanning = (above or spanning) if below else ""
        labels.append(f"{spanning or above} {below}".strip())
    names, _ = names_and_labels([labels], width)
    columns = [
        DeliveryColumn(index, name, *(role_of(label) or (None, 0)))
        for index, (name, label) in enumerate(zip(names, labels, strict=True))
    ]
    return DeliveryHeader(columns, rows, end)


def _quantity(header: DeliveryHeader) -> DeliveryColumn:
    found = header.having(ColumnRole.QUANTITY)
    if len(found) == 1:
        return found[0]
    if found:
        message = _("Several columns could be the quantity delivered: {found}. Choose one.").format(
            found=_names(found)
        )
    elif others := header.having(ColumnRole.OTHER_AMOUNT):
        message = _(
            "No column gives the net quantity delivered, only {others}. Add one, or choose one."
        ).format(others=_names(others))
    else:
        message = _("No column is headed as the quantity. Choose from {columns}.").format(
            columns=_names(header.columns)
        )
    raise FileRefused(Problem(message, header.end, option="column"))


def _named(header: DeliveryHeader, wish: str) -> DeliveryColumn:
    for spelling in (tidy, words):
        found = [column for column in header.columns if spelling(column.name) == spelling(wish)]
        if len(found) == 1:
            return found[0]
    message = _('No column is called "{wish}". Choose from {columns}.').format(
        wish=excerpt(wish), columns=_names(header.columns)
    )
    raise FileRefused(Problem(message, value=wish, option="column"))


def _names(columns: list[DeliveryColumn]) -> str:
    return listing([f'"{column.name}"' for column in columns], most=20)
