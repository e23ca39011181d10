"""Made-up files in the shapes of real exports, each with what the command must give."""

import json
from decimal import Decimal
from pathlib import Path

import pytest

from satyapan.cli import main

FOLDER = Path(__file__).with_name("awkward")
CASES = json.loads((FOLDER / "expected.json").read_text())


@pytest.mark.parametrize("case", CASES, ids=lambda case: " ".join([case["file"], *case["options"]]))
def test_each_is_read_rightly_or_asked_about(case, capsys):
    def run(*answer):
        status = main(["readings", str(FOLDER / case["file"]), "--json", *case["options"], *answer])
        return status, json.loads(capsys.readouterr().out)

    def check(status, result):
        assert status == 0, result
        assert Decimal(result["net_mwh"]) == Decimal(case["right"]["net_mwh"])
        assert [result[day] for day in ("first_day", "last_day")] == [
            case["right"]["first_day"],
            case["right"]["last_day"],
        ]
        assert result["how_read"]

    status, result = run()
    if case["outcome"] == "read" or (case["outcome"] == "read or ask" and status == 0):
        check(status, result)
    else:
        assert status == 2, result
        (question,) = result["errors"]
        assert question["answers"] and case.get("answer", ["--"])[0] in question["message"]
        assert "conflict" not in question["message"]
    if "answer" in case:
        status, result = run(*case["answer"])
        check(status, result)
        assert result["answers"]
