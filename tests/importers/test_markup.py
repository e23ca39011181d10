"""Web pages and Excel 2003's XML, as portals export them."""

from decimal import Decimal

from tests.importers.files import problem, readings

PAGE = """<!DOCTYPE html><style>td { color: red }</style><script>write("<td>9</td>")</script><h1>Report</h1>
<table><tr><th rowspan=2>Date<th colspan="2">kWh<tr><th>Export<th>Import
<!-- <tr><td>12/04/2025<td>9<td>9 -->
<tr><td>13/04/2025<td><b>1,234.5</b>&nbsp;<sup>1</sup><td>2</table>"""


def worksheet(name, value):
    return f"""<Worksheet ss:Name="{name}"><Table>
<Row><Cell><Data ss:Type="String">Date</Data></Cell>
<Cell/><Cell><Data ss:Type="String">MWh</Data></Cell></Row>
<Row ss:Index="4"><Cell><Data ss:Type="DateTime">2025-04-01T00:00:00.000</Data></Cell>
<Cell ss:Index="3"><Data ss:Type="Number">{value}</Data><Comment><Data>7</Data></Comment></Cell></Row>
</Table></Worksheet>"""


def test_a_page_is_read_as_it_shows():
    result = readings(PAGE, column="Export", import_column="Import")
    assert (result.net_mwh, result.sheet) == (Decimal("1.2325"), None)


def test_xml_has_sheets_and_may_skip_rows_and_cells():
    content = f'<?xml version="1.0"?><Workbook>{worksheet("A", 1.234)}{worksheet("B", 2)}</Workbook>'
    assert problem(content).option == "sheet"
    (day,) = readings(content, sheet="a").spans
    assert (day.positive_mwh, day.first_row) == (Decimal("1.234"), 4)


def test_a_few_bytes_cannot_ask_for_millions_of_cells():
    assert "cells" in problem("<table><tr><td colspan=99999999>1</table>").message
