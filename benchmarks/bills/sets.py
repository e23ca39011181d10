"""Writes a set of documents, each as a PDF with text and as a picture, with what each states."""

import json
import tomllib
from pathlib import Path
from random import Random

from benchmarks.bills import certificates, electricity, fuel, pages, pictures
from benchmarks.bills.layout import Filler, Layout

LAYOUTS = Path(__file__).with_name("layouts")
_CONTENT = {"bill": electricity.content, "fuel": fuel.content, "certificate": certificates.content}


def kind_of(source: Path) -> str:
    return source.stem.partition("-")[0]


def write(source: Path, folder: Path, seed: int = 0) -> dict[str, dict[str, str]]:
    folder.mkdir(parents=True, exist_ok=True)
    expected = {}
    for name, table in tomllib.loads(source.read_text(encoding="utf-8")).items():
        layout, random = Layout(name, **table), Random(f"{name} {seed}")
        content = _CONTENT[kind_of(source)](layout, random)
        pdf = pages.pdf(layout, Filler(layout, random).fill(content.values))
        files = {f"{name}.pdf": pdf}
        if layout.picture == "photo":
            files[f"{name}-scan.jpg"] = pictures.photo(pdf, random)
        else:
            files[f"{name}-scan.pdf"] = pictures.scan(pdf, random, sideways=layout.picture == "sideways")
        for file, data in files.items():
            (folder / file).write_bytes(data)
            expected[file] = content.expected
    (folder / "expected.json").write_text(json.dumps(expected, indent=1) + "\n")
    return expected
