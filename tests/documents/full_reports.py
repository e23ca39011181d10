"""A report with two real vintages, the first of which leaves a deficit, and its audit pack."""

import hashlib
import json
from functools import cache, partial
from io import BytesIO

import calc
from calc.version import RULES_LACKED
from documents.packs.writing import write_pack
from documents.pdf.embedded import Attachment
from documents.pdf.rendering import render_report
from tests.calc.worked import CASES
from tests.documents import reports

CREDITS = 2801
DOCUMENTS = [("../बिल: April?.pdf", b"a bill"), ("meter.csv", b"Date,kWh\n"), ("copy.csv", b"Date,kWh\n")]


def sha256(content):
    return hashlib.sha256(content).hexdigest()


def cases(deficit="1051.479"):
    second = json.loads((CASES / "bm-solar-week.json").read_text()) | {"deficit_tco2": deficit}
    return {
        "case-first.json": (CASES / "bm-c2-doubted.json").read_bytes(),
        "case-second.json": json.dumps(second).encode(),
    }


def results(of=None, **engine):
    vintages = [
        {
            "vintage": name[5:-5],
            "case": name,
            "result": calc.calculate(calc.load_case(case), **engine).as_json(),
        }
        for name, case in (of or cases()).items()
    ]
    credits = sum(vintage["result"]["credits"] for vintage in vintages)
    totals = {"credits": credits, "calculated_credits": credits}
    return {"format": 1, "report": "VR-1", "opinion": "unmodified", **totals, "vintages": vintages}


def overstated():
    """Results that agree with themselves, but not with the cases."""
    stated = results() | {"credits": CREDITS + 1, "calculated_credits": CREDITS + 1}
    stated["vintages"][1]["result"]["credits"] += 1
    return stated


def by_an_earlier_engine(*names):
    """The cases, and the results that engine 1.2.0 gave for them."""
    files = {f"case-{name}.json": (CASES / f"{name}.json").read_bytes() for name in names}
    stated = results(files, without=RULES_LACKED["1.2.0"])
    return naming("1.2.0", stated), files


def naming(engine, stated):
    for vintage in stated["vintages"]:
        vintage["result"]["engine"] = engine
    return stated


def log(texts=("one", "two\nlines", "तीन\u2028", "four")):
    entries, last = [], ""
    for text in texts:
        last = sha256(f"{last}\n{text}".encode())
        entries.append((text, last))
    return entries


def evidence():
    return [(sha256(content), name, partial(BytesIO, content)) for name, content in DOCUMENTS]


def signed_with(stated, of=None, **log_start):
    listed = [
        {"number": number, "name": name, "kind": "other", "sha256": sha256(content), "size": len(content)}
        for number, (name, content) in enumerate(DOCUMENTS, 1)
    ]
    chain = {"length": len(log()), "hash": log()[-1][1], **log_start}
    manifest = {"format": 1, "report": "VR-1", "evidence": listed, "log": chain}
    files = (of or cases()) | {
        "results.json": json.dumps(stated).encode(),
        "manifest.json": json.dumps(manifest).encode(),
    }
    attachments = [Attachment(name, content, name) for name, content in files.items()]
    return reports.signed_by_both(render_report(reports.HTML, attachments))


@cache
def signed():
    return signed_with(results())


def pack(**instead):
    out = BytesIO()
    write_pack(out, **{"report": signed(), "evidence": evidence(), "log": log()} | instead)
    return out.getvalue()
