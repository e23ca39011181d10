"""`satyapan verify`: check a signed report, offline."""

import argparse
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

from satyapan.cli.output import print_json, refuse

if TYPE_CHECKING:
    from documents.verdict import Verdict

SUMMARY = "Check the signatures of a verification report, offline."
EXAMPLES = """\
example:
  satyapan verify report.pdf --trust trust.pem

Exits 0 if the report is valid, 1 if it is not, and 2 if it could not be checked."""

NOT_VALID = 1
WHERE_TO_GET_ROOTS = "The instance that issued the report serves its roots at /trust.pem."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("report", type=Path, metavar="REPORT.pdf", help="the signed report")
    parser.add_argument(
        "--trust", type=Path, required=True, metavar="CA.pem", help="the issuing instance's /trust.pem"
    )
    parser.add_argument("--json", action="store_true", help="print JSON alone")


def run(arguments: argparse.Namespace) -> int:
    from documents.checking import check_report
    from documents.errors import TrustError

    try:
        verdict = check_report(arguments.report.read_bytes(), arguments.trust.read_bytes())
    except OSError as error:
        message = f"Cannot read {error.filename}: {error.strerror}."
        return refuse([{"message": message}], as_json=arguments.json)
    except TrustError as error:
        return refuse([{"message": f"{error} {WHERE_TO_GET_ROOTS}"}], as_json=arguments.json)
    if arguments.json:
        print_json(verdict.as_json())
    else:
        print("\n".join(describe(verdict)))
    return 0 if verdict.valid else NOT_VALID


def describe(verdict: "Verdict") -> list[str]:
    from documents.clock import in_words

    if not verdict.valid:
        return ["NOT VALID. Do not rely on this file.", *(f"  - {problem}" for problem in verdict.problems)]
    lines = ["Valid. Both signatures are sound, and nothing has changed since they were made.", ""]
    for signer in verdict.signers:
        lines += [
            f"{signer['role']}: {signer['name']}, {signer['organisation']}",
            f"  signed {in_words(datetime.fromisoformat(signer['signed_at']))}",
        ]
    return [
        *lines,
        f"Credits: {verdict.credits:,}",
        "",
        "Valid signatures do not tell whether the report still stands: it may have been withdrawn or",
        "superseded since. To find out, open the link printed in the report.",
    ]
