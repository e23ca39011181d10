"""Fuzzes the reader of formulas, and all that follows it, with any text and with the words that it knows."""

import sys
from pathlib import Path

import atheris

sys.path.insert(0, str(Path(__file__).parents[2]))

with atheris.instrument_imports(include=["calc.formulas", "calc.methodology", "lark"]):
    import lark  # noqa: F401

    from tests.calc.methodology.fuzzing import WORDS, try_formula


def test_one(raw: bytes) -> None:
    if raw[:1] < b"\x40":
        try_formula(raw[1:].decode(errors="surrogateescape"))
    else:
        try_formula(" ".join(WORDS[byte % len(WORDS)] for byte in raw[1:]))


if __name__ == "__main__":
    atheris.Setup(sys.argv, test_one)
    atheris.Fuzz()
