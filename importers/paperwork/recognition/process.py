"""Runs the recognition in a child process, because a bad file can crash, hang or swell the libraries."""

import json
import os
import re
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress

from importers.errors import FileRefused, Problem
from importers.paperwork.recognition import limits
from importers.paperwork.recognition.text import Page, Text

_PICTURE = re.compile(rb"\x89PNG|\xff\xd8\xff|RIFF....WEBP", re.DOTALL)
_ONE_THREAD = {"OMP_THREAD_LIMIT": "1", "OPENBLAS_NUM_THREADS": "1", "OPENCV_FOR_THREADS_NUM": "1"}


def recognise(content: bytes, progress: Callable[[float], None] | None = None) -> Text:
    """The words of a PDF or a picture. `progress` is told the share that is done, after each page."""
    caps = (limits.MOST_MEMORY, limits.MOST_PAGE_SECONDS, limits.MOST_SECONDS)
    command = [sys.executable, "-P", "-m", f"{__package__}.child", _kind_of(content), *map(str, caps)]
    pages = []
    with tempfile.TemporaryFile() as file:
        file.write(content)
        file.seek(0)
        with subprocess.Popen(
            command,
            stdin=file,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | _ONE_THREAD,
            process_group=0,
        ) as child:
            try:
                for line in child.stdout or ():
                    if not line.endswith(b"\n"):
                        break
                    message = json.loads(line)
                    if "refusal" in message:
                        raise _refusal(message["refusal"])
                    pages.append(Page.from_json(message["page"]))
                    if progress:
                        progress(len(pages) / message["count"])
                    if len(pages) == message["count"]:
                        return Text(tuple(pages))
                status = child.wait()
            finally:
                with suppress(ProcessLookupError, PermissionError):  # they have all ended
                    os.killpg(child.pid, signal.SIGKILL)  # Tesseract too
    if status >= 0:  # Python's own failure, which is no fault of the file
        raise RuntimeError("The document reader could not run.")
    raise _refusal("time" if -status in (signal.SIGALRM, signal.SIGXCPU) else "damaged")


def _kind_of(content: bytes) -> str:
    if not content:
        raise _refusal("empty")
    if len(content) > limits.MOST_BYTES:
        raise _refusal("bytes")
    if _PICTURE.match(content):
        return "picture"
    if b"%PDF-" in content[:1024]:
        return "pdf"
    raise _refusal("kind")


def _refusal(cause: str) -> FileRefused:
    return FileRefused(Problem(limits.REFUSALS[cause]))
