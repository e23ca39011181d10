"""A form that is a table of fields. Its page may add rows, so it takes as many as are sent."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from django import forms

from common.forms import Form, NumberField
from phrases import _


class GridForm(Form):
    template_name = "forms/grid.html"

    def columns(self) -> dict[str, forms.Field]:
        """New fields for one row."""
        raise NotImplementedError

    def lay_out(self, rows: Sequence[Mapping[str, Any]]) -> None:
        self.names = list(self.columns())
        self.length = max(len(rows), sum(name.startswith(f"{self.names[0]}-") for name in self.data))
        for index in range(self.length):
            for name, field in self.columns().items():
                field.label = _("{field}, row {index}").format(field=field.label, index=index + 1)
                field.required, field.help_text = False, ""
                field.initial = rows[index].get(name) if index < len(rows) else None
                field.widget.attrs["aria-label"] = field.label
                self.fields[f"{name}-{index}"] = field

    def headings(self) -> Iterator[tuple[str, bool]]:
        for field in self.columns().values():
            unit = getattr(field, "unit", "")
            yield f"{field.label} ({unit})" if unit else str(field.label), isinstance(field, NumberField)

    def grid(self) -> Iterator[list[forms.BoundField]]:
        return ([self[f"{name}-{index}"] for name in self.names] for index in range(self.length))

    def row(self, index: int) -> dict[str, Any]:
        """Its cells that are filled in, and readable."""
        cells = {name: self.cleaned_data.get(f"{name}-{index}") for name in self.names}
        return {name: value for name, value in cells.items() if value not in (None, "")}
