import argparse
import time
from contextlib import suppress

from jobs.lanes import LANES
from satyapan import startup
from satyapan.cli.options import add_data_dir, processes
from satyapan.instance import CannotStart

SUMMARY = "Perform background jobs. Run it on as many hosts as you need."
EXAMPLES = """examples:
  satyapan worker
  satyapan worker --calculations 4 --documents 0 --general 0"""
GRACE_SECONDS = 25


def add_arguments(parser: argparse.ArgumentParser) -> None:
    for lane, work in LANES.items():
        told = f"processes for {work} (default 1)"
        parser.add_argument(f"--{lane}", type=processes, default=1, metavar="N", help=told)
    add_data_dir(parser)


def run(arguments: argparse.Namespace) -> int:
    from satyapan.processes import Worker, interrupt_on_signals, stop

    if not (lanes := [lane for lane in LANES for _ in range(getattr(arguments, lane))]):
        raise CannotStart("Give at least one lane a process.")
    startup.open_for_service(arguments.data_dir)
    startup.warn_of_demo()
    startup.warn_of_missing_fonts()
    interrupt_on_signals()
    workers = [Worker(lane) for lane in lanes]
    with suppress(KeyboardInterrupt):
        for worker in workers:
            worker.wait_until_ready()
        print(f"Ready: {', '.join(lanes)}", flush=True)
        while True:
            time.sleep(1)
            for worker in (worker for worker in workers if worker.has_died):
                worker.replace()
    stop(workers, GRACE_SECONDS)
    return 0
