"""Whether what an instance keeps is still what it wrote."""

from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass, field

from django.core.exceptions import ObjectDoesNotExist
from django.db import DatabaseError, OperationalError, connection

from common import progress
from satyapan.doctor import database, files, keys, methodologies, ocr, records, results
from satyapan.doctor.remarks import Check, Notice, Remark
from satyapan.maintenance import cause_of, snapshot

CHECKS: dict[str, Callable[[], Check]] = {
    "tables": database.check_tables,
    "files": files.check_files,
    "log": records.check_chains,
    "snapshots": records.check_snapshots,
    "methodologies": methodologies.check_methodologies,
    "results": results.check_results,
    "serials": records.check_serials,
    "keys": keys.check_keys,
    "ocr": ocr.check_tesseract,
}


@dataclass
class Examination:
    checked: dict[str, int] = field(default_factory=dict)
    problems: list[Remark] = field(default_factory=list)
    notes: list[Remark] = field(default_factory=list)

    def run(self, name: str) -> None:
        check = CHECKS[name]()
        while True:
            try:
                where, message = next(check)
            except StopIteration as end:
                self.checked[name] = end.value
                return
            (self.notes if isinstance(message, Notice) else self.problems).append(
                Remark(name, where, str(message))
            )


def examine() -> Examination:
    found = Examination()
    for name in progress.each("Checking", CHECKS):
        try:
            # Files never change, and reading them all would hold a snapshot for hours.
            with nullcontext() if name == "files" else snapshot():
                found.run(name)
        except (DatabaseError, ObjectDoesNotExist, LookupError, TypeError, ValueError) as fault:
            if isinstance(fault, OperationalError) and connection.vendor == "postgresql":
                raise  # the server is away, which says nothing of the data
            message = f"A damaged record stopped this check ({cause_of(fault)})."
            found.problems.append(Remark(name, "The database", message))
    return found
