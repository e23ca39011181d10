"""Splitting without quotation marks gives the cells that parsing gives."""

import csv
from itertools import product

from importers.quoting import unquoted


def test_every_short_text_is_split_as_it_is_parsed():
    taken = 0
    for signs in product('a,"\n', repeat=7):
        text = "".join(signs) + "\n"
        if bare := unquoted(text, ","):
            taken += '"' in text
            lines, separator = bare
            parsed = [row or [""] for row in csv.reader(text.splitlines(keepends=True))]
            assert [line.split(separator) for line in lines.split("\n")[:-1]] == parsed, text
    assert taken > 500
