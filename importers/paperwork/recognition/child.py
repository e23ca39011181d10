"""The child process: takes a file on its standard input, and prints a line of JSON for each page."""

import json
import resource
import signal
import sys
import time
from contextlib import suppress

from importers.paperwork.recognition.limits import Unreadable


def main(kind: str, memory: int, page_seconds: int, seconds: int) -> None:
    # Tesseract inherits these, so it ends even if this process is killed.
    caps = {resource.RLIMIT_AS: memory, resource.RLIMIT_CPU: seconds, resource.RLIMIT_CORE: 0}
    for limit, most in caps.items():
        with suppress(ValueError, OSError):  # a lower limit is already in force
            resource.setrlimit(limit, (most, most))
    end = time.monotonic() + seconds
    signal.alarm(page_seconds)  # it has no handler, so it ends the process even inside a library

    import cv2

    from importers.paperwork.recognition import pdfs, pictures

    try:
        for count, page in (pdfs if kind == "pdf" else pictures).pages_of(sys.stdin.buffer.read()):
            print(json.dumps({"count": count, "page": page.as_json()}), flush=True)
            signal.alarm(max(1, min(page_seconds, int(end - time.monotonic()))))
    except Unreadable as refusal:
        print(json.dumps({"refusal": str(refusal)}))
    except (MemoryError, cv2.error) as error:
        if isinstance(error, cv2.error) and error.code != cv2.Error.StsNoMem:
            raise
        print(json.dumps({"refusal": "memory"}))


if __name__ == "__main__":
    main(sys.argv[1], *map(int, sys.argv[2:]))
