import json
import random
import warnings
from io import BytesIO, RawIOBase
from zipfile import ZIP_BZIP2, ZIP_DEFLATED, ZipFile

import pytest

from documents.checks.result import PackContents
from documents.errors import PackError
from documents.packs import checking
from documents.packs.checking import check_pack
from documents.packs.writing import write_pack
from tests.documents import reports
from tests.documents.full_reports import CREDITS, evidence, log, pack, results, signed, signed_with

METER = "evidence/002-meter.csv"


def check(content):
    return check_pack(BytesIO(content), reports.trust())


def problems_of(content):
    verdict = check(content)
    assert (verdict.valid, verdict.credits, verdict.pack) == (False, None, None)
    return " ".join(verdict.problems)


def repacked(changes, *, twice=None, method=ZIP_DEFLATED):
    original, out = ZipFile(BytesIO(pack())), BytesIO()
    files = {name: original.read(name) for name in original.namelist()} | changes
    with ZipFile(out, "w", method) as copy, warnings.catch_warnings(action="ignore"):
        for name in [*files, *filter(None, [twice])]:
            if files[name] is not None:
                copy.writestr(name, files[name])
    return out.getvalue()


def lines(entries):
    return "".join(json.dumps({"text": text, "hash": link}) + "\n" for text, link in entries)


def test_a_pack_holds_everything_under_safe_names_and_checks():
    assert ZipFile(BytesIO(pack())).namelist() == [
        *("README.txt", "report.pdf", "evidence/001-__बिल_ April_.pdf"),
        *(METER, "evidence/003-copy.csv", "log.jsonl"),
    ]
    verdict = check(pack())
    assert (verdict.valid, verdict.credits, verdict.pack) == (True, CREDITS, PackContents(3, 4, 1))


def test_it_is_written_without_seeking():
    class Pipe(RawIOBase):
        taken = b""

        def write(self, chunk):
            self.taken += chunk
            return len(chunk)

    write_pack(out := Pipe(), report=signed(), evidence=iter(evidence()), log=iter(log()))
    assert check(out.taken).valid


def test_it_may_hold_the_tail_of_the_log():
    report = signed_with(results(), start={"number": 2, "hash": log()[1][1]})
    assert check(pack(report=report, log=log()[2:])).pack == PackContents(3, 2, 3)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({METER: None}, f"lacks {METER}"),
        ({METER: b"Date,MWh\n"}, "not the file that was verified"),
        ({METER: bytes(5_000_000)}, "not the file that was verified"),
        ({"../extra\x1b.txt": b""}, "../extra .txt, which the signed manifest does not list"),
        ({"README.txt": bytes(5_000_000)}, "too large"),
        ({"report.pdf": None}, "not an audit pack"),
        ({"report.pdf": b"text"}, "not a PDF"),
        ({"log.jsonl": None}, "lacks log.jsonl"),
        ({"log.jsonl": lines(log()[:3])}, "stops at entry 3 of the 4"),
        ({"log.jsonl": lines([*log(), log()[0]])}, "goes on after entry 4"),
        ({"log.jsonl": lines(log()).replace("two", "too")}, "breaks at entry 2"),
        ({"log.jsonl": lines(log("abcd"))}, "not the one that was signed"),
        ({"log.jsonl": b"x" * 20_000_000}, "breaks at entry 1"),
    ],
)
def test_a_changed_pack(changes, words):
    assert words in problems_of(repacked(changes))


def test_a_pack_of_the_wrong_form(monkeypatch):
    assert "more than once" in problems_of(repacked({}, twice=METER))
    assert "never uses" in problems_of(repacked({}, method=ZIP_BZIP2))
    assert "manifest.json" in problems_of(repacked({"report.pdf": reports.signed()}))
    monkeypatch.setattr(checking, "MOST_DIRECTORY_BYTES", 100)
    assert "more files" in problems_of(pack())


def test_damage_gets_a_verdict():
    chance, original = random.Random(5), pack()
    for _ in range(30):
        at = chance.randrange(len(original))
        assert problems_of(original[:at] + original[at + chance.choice([7, len(original)]) :])


@pytest.mark.parametrize(
    ("instead", "words"),
    [
        ({"evidence": evidence()[1:]}, "was not given"),
        ({"evidence": [*evidence(), ("0" * 64, "other.pdf", BytesIO)]}, "does not list other.pdf"),
        ({"evidence": [(sha256, name, BytesIO) for sha256, name, _ in evidence()]}, "is not the file"),
        ({"log": log()[1:]}, "breaks at entry 1"),
        ({"log": log()[:3]}, "does not end"),
    ],
)
def test_a_pack_that_would_not_check_is_not_written(instead, words):
    with pytest.raises(PackError, match=words):
        pack(**instead)


def test_a_pack_can_withhold_its_log_and_says_so():
    assert check(pack(log=None)).pack == PackContents(3, 0, 1)
