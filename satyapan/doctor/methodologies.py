"""Each stored methodology, against its hash."""

import json
from contextlib import suppress

from audit.models import Entry
from common.canonical import fingerprint
from methodologies.models import Methodology
from satyapan.doctor.remarks import Check


def _logged_hashes() -> dict[str, str]:
    hashes = {}
    published = Entry.objects.filter(text__contains='"event":"methodology.published"')
    for text in published.values_list("text", flat=True):
        with suppress(LookupError, TypeError, ValueError):  # damage, which the chain shows
            details = json.loads(text)["details"]
            hashes[details["methodology"]] = details["definition"]
    return hashes


def check_methodologies() -> Check:
    count, logged = 0, _logged_hashes()
    for methodology in Methodology.objects.iterator(10):
        count += 1
        actual, in_log = fingerprint(methodology.document), logged.pop(str(methodology.id), None)
        if actual != methodology.sha256:
            yield methodology.name, "The definition does not match its hash."
        elif actual != in_log and (in_log or not methodology.is_shipped):
            yield methodology.name, "The definition does not match the hash in the audit log."
    for gone in logged:
        yield f"Methodology {gone}", "The audit log records its publication, but it is gone."
    return count
