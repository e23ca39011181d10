import shutil
from contextlib import contextmanager

from playwright.sync_api import sync_playwright

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
# With no graphics card, Chromium would start a process to imitate one.
NO_GPU = ["--disable-gpu", "--disable-software-rasterizer", "--in-process-gpu", "--num-raster-threads=1"]
# On two busy cores, passing work between threads costs more than it saves.
FEW_THREADS = ["--js-flags=--single-threaded"]


@contextmanager
def chromium():
    """The headless shell is Chromium without its windows. With neither, Playwright takes its own build."""
    program = shutil.which("chromium-headless-shell") or shutil.which("chromium")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=QUIET + NO_GPU + FEW_THREADS)
        yield browser
        browser.close()
