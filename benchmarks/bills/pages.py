"""A filled layout as a PDF.

A line is HTML, except that lines with `|` make a table. There `!` starts a row of headings, a cell `<`
joins the one to its left and `^` the one above. A line such as `.ruled turned` gives the next table's
classes, and `turned` swaps its rows and columns. `[[`, `][` and `]]` open, divide and close columns, and
`---` starts a page.
"""

from itertools import groupby, takewhile

from weasyprint import HTML

from benchmarks.bills.layout import Layout

_MARKS = {
    "[[": "<div class=columns><div>",
    "][": "</div><div>",
    "]]": "</div></div>",
    "---": "<div style='break-before: page'></div>",
}
_STYLE = """
h1 { font-size: 1.5em; margin: .2em 0 } h2 { font-size: 1.15em; margin: .7em 0 .2em }
p { margin: .6em 0 } center { display: block; text-align: center } small { font-size: .85em }
aside { text-align: right } big { font-size: 1.5em; font-weight: bold }
header { background: #24466b; color: white; padding: .6em } section { border: 1pt solid; padding: .5em }
.columns { display: table; table-layout: fixed; width: 100% }
.columns > div { display: table-cell; vertical-align: top; padding-right: 1em }
table { border-collapse: collapse; margin: .6em 0 } td, th { padding: .2em .6em; text-align: left }
.wide, .ruled, .lined, .striped { width: 100% } .narrow { width: auto }
.tight :is(td, th) { padding: .05em .3em }
.ruled :is(td, th) { border: .6pt solid } .lined :is(td, th) { border-bottom: .5pt solid #555 }
.boxed { border: 1pt solid } .boxed th { border-bottom: 1pt solid }
.dashed th { border: dashed; border-width: 1pt 0 }
.shaded th, .striped tr:nth-child(odd) { background: #e2e6ea } .dark th { background: #333; color: white }
.right :is(td, th):not(:first-child) { text-align: right } .centred :is(td, th) { text-align: center }
.light th { font-weight: normal } .labels td:nth-child(odd) { font-weight: bold }
"""


def pdf(layout: Layout, text: str) -> bytes:
    parts, classes = [], ""
    for is_table, lines in groupby(text.splitlines(), lambda line: "|" in line):
        if is_table:
            parts.append(_table(list(lines), classes))
            classes = ""
            continue
        for line in lines:
            if line.startswith("."):
                classes = line[1:]
            else:
                parts.append(_MARKS.get(line, f"<div>{line}</div>"))
    style = f"@page {{ size: {layout.paper}; margin: 13mm }} body {{ font: {layout.font} }} {_STYLE}"
    return bytes(HTML(string=f"<style>{style}</style>{''.join(parts)}").write_pdf())


def _table(lines: list[str], classes: str) -> str:
    rows = [
        [("th" if line[0] == "!" else "td", cell.strip()) for cell in line.removeprefix("!").split("|")]
        for line in lines
    ]
    if "turned" in classes:
        columns = enumerate(zip(*rows, strict=True))
        rows = [[("td" if n else "th", text) for _, text in column] for n, column in columns]
    html = ""
    for down, row in enumerate(rows):
        html += "<tr>"
        for across, (tag, text) in enumerate(row):
            if text not in ("<", "^"):
                width = _span("<", row[across + 1 :])
                depth = _span("^", [below[across] for below in rows[down + 1 :] if across < len(below)])
                html += f"<{tag} colspan={width} rowspan={depth}>{text}</{tag}>"
    return f"<table class='{classes}'>{html}</table>"


def _span(mark: str, following: list[tuple[str, str]]) -> int:
    return 1 + len(list(takewhile(lambda cell: cell[1] == mark, following)))
