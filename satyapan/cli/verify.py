"""`satyapan verify`: check a signed report or its audit pack, offline."""

import argparse
import io
import sys
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

from satyapan.cli.options import add_json
from satyapan.cli.output import print_json, refuse

if TYPE_CHECKING:
    from documents.checks.result import CheckResult, SignedBy

SUMMARY = "Check the signatures and figures of a verification report or audit pack, offline."
EXAMPLES = """\
examples:
  satyapan verify report.pdf --trust trust.pem
  satyapan verify pack.zip --trust trust.pem

Exits 0 if the report is valid, 1 if it is not, and 2 if it could not be checked."""

NOT_VALID = 1
WHERE_TO_GET_ROOTS = "The instance that issued the report serves its roots at /trust.pem."
DEMO = "DEMO. A demonstration instance made this report. It is not real, and nor are its credits."
OPINIONS = {
    "qualified": "QUALIFIED. Read the report's reservations before you rely on its credits.",
    "adverse": "ADVERSE. The report certifies no credits.",
    "disclaimer": "DISCLAIMER. The verifier could not form an opinion, and certifies no credits.",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "report", type=Path, metavar="REPORT.pdf", help="the signed report, or its audit pack"
    )
    parser.add_argument(
        "--trust", type=Path, required=True, metavar="CA.pem", help="the issuing instance's /trust.pem"
    )
    add_json(parser)


def run(arguments: argparse.Namespace) -> int:
    from documents.errors import TrustError

    try:
        verdict = _check(arguments.report, arguments.trust)
    except OSError as error:
        message = f"Cannot read {error.filename}: {error.strerror}."
        return refuse([{"message": message}], as_json=arguments.json)
    except TrustError as error:
        return refuse([{"message": f"{error} {WHERE_TO_GET_ROOTS}"}], as_json=arguments.json)
    if arguments.json:
        print_json(verdict.as_json())
    else:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="backslashreplace")  # not every terminal can show a Hindi name
        print("\n".join(describe(verdict)))
    return 0 if verdict.valid else NOT_VALID


def _check(path: Path, trust: Path) -> "CheckResult":
    from documents.checks.report import check_report
    from documents.packs.checking import check_pack

    with path.open("rb") as file:
        if file.peek(2).startswith(b"PK"):
            return check_pack(file, trust.read_bytes())
        return check_report(file.read(), trust.read_bytes())


def describe(verdict: "CheckResult") -> list[str]:
    if not verdict.valid:
        lines = ["NOT VALID. Do not rely on this file."]
        if verdict.signatures_hold:
            lines.append("The report's signatures are valid, but:")
        return lines + _listed(verdict.problems) + [DEMO] * verdict.is_demo
    lines = [
        "Valid. The signatures are valid, and nothing has changed since they were made.",
        *[DEMO] * verdict.is_demo,
        *_figures(verdict),
    ]
    if pack := verdict.pack:
        tail = f", from entry {pack.log_from:,}" if pack.log_from > 1 else ""
        lines.append(
            f"The pack matches the signed manifest. Documents: {pack.evidence:,}. "
            + (f"Log entries: {pack.log_entries:,}{tail}." if pack.log_entries else "The log is withheld.")
        )
    lines.append("")
    for signer in verdict.signers:
        lines += _signer(signer)
    if verdict.opinion not in (None, "unmodified"):
        lines.append(f"Opinion: {OPINIONS.get(str(verdict.opinion), verdict.opinion)}")
    return [
        *lines,
        f"Credits: {verdict.credits:,}",
        "",
        "Valid signatures do not tell whether the report still stands: it may have been withdrawn or",
        "superseded since. To find out, open the link printed in the report.",
    ]


def _figures(verdict: "CheckResult") -> list[str]:
    found = verdict.recomputed
    if found is None:
        return ["The figures were not recomputed: the report lists no cases."]
    is_ours = found.engine == found.signed_engine
    if found.agrees:
        lines = [
            f"The figures recompute: engine {found.engine} gives the signed results from the report's cases."
        ]
        return lines if is_ours else [*lines, f"The report was calculated with engine {found.signed_engine}."]
    if found.credits is None:
        outcome = "refuses a case, and so gives no credits"
    elif fewer := verdict.fewer_today:
        outcome = f"gives {found.credits:,} credits: {fewer:,} FEWER than the report certifies"
    else:
        outcome = f"gives {found.credits:,} credits"
    return [
        "",
        f"THE FIGURES DO NOT RECOMPUTE with this engine, {found.engine}, which {outcome}.",
        f"The report is genuine: the rules of engine {found.signed_engine} give the signed figures.",
        "Those rules have since been corrected. Ask the registry whether its credits are in question.",
        *_listed(found.differences),
    ]


def _signer(signer: "SignedBy") -> list[str]:
    from documents.clock import in_words

    own = signer["certificate"] == "own"
    certificate = "their own certificate (revocation not checked)" if own else "the instance's certificate"
    untimed = "by the signer's clock" if own else "by the instance's clock"
    when = in_words(datetime.fromisoformat(signer["signed_at"]))
    return [
        f"{signer['role']}: {signer['name']}, {signer['organisation']}",
        f"  signed {when}, {'timestamped' if signer['timestamped'] else untimed}, with {certificate}",
    ]


def _listed(points: list[str]) -> list[str]:
    return [f"  - {point}" for point in points]
