import json
import sys

import pytest

from common import progress
from satyapan.cli import main

ERASE = "\r\x1b[K"


@pytest.fixture
def two_cases(tmp_path, capsys, monkeypatch):
    """They are refused, so the errors must not land on the line of progress."""
    (case := tmp_path / "case.json").write_text("{}")
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)

    def run(*flags, terminal):
        monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
        main(["calculate", str(case), str(case), *flags])
        return capsys.readouterr()

    return run


def test_a_terminal_is_told_how_far_the_work_has_come(two_cases):
    out, err = two_cases(terminal=True)
    assert f"{ERASE}Working out case 2 of 2... 50%{ERASE}Error: " in err and "Working" not in out


def test_a_pipe_is_not(two_cases):
    assert "Working" not in two_cases(terminal=False).err


def test_json_stays_alone_on_a_terminal_too(two_cases):
    out, err = two_cases("--json", terminal=True)
    assert [list(json.loads(line)) for line in out.splitlines()] == [["errors"]] * 2 and not err


def test_short_work_shows_nothing(two_cases, monkeypatch):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 3600)
    assert "Working" not in two_cases(terminal=True).err


def test_a_failure_leaves_the_line_clear(capsys, monkeypatch):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    with pytest.raises(ZeroDivisionError), progress.shown():
        [1 / number for number in progress.each("Dividing", [1, 0])]
    assert capsys.readouterr().err == f"{ERASE}Dividing... 0%{ERASE}Dividing... 50%{ERASE}"
