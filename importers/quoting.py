"""Taking plain quotation marks out of delimited text, so that it can be split without being parsed."""

_SPARE = "\x1d"


def unquoted(lines: str, separator: str) -> tuple[str, str] | None:
    """The same cells and what now separates them. None if a cell has a line end or a mark of its own."""
    if '"' not in lines:
        return lines, separator
    if not separator.isascii() or _SPARE in lines:
        return None
    raw = lines.encode()
    signs = f'"\n{separator}'.encode()
    outline = raw.translate(None, bytes(range(256)).translate(None, signs))
    marks = outline.count(b'"')
    if 2 * outline.count(b'""') == marks:
        edges = raw.translate(bytes.maketrans(b"\n", separator.encode()))
        opening = edges.count(f'{separator}"'.encode()) + raw.startswith(b'"')
        return (raw.translate(None, b'"').decode(), separator) if 2 * opening == marks else None
    # Some cells hold the separator, as "1,234" does, so another stands in for it between cells.
    parts = lines.split('"')
    outside = '"'.join(parts[::2]).replace(separator, _SPARE)
    opening = outside.count(f'{_SPARE}"') + outside.count('\n"') + outside.startswith('"')
    if 2 * opening != marks or outside.count("\n") != outline.count(b"\n"):
        return None
    parts[::2] = outside.split('"')
    return "".join(parts), _SPARE
