import argparse
import time
from contextlib import suppress

from satyapan import startup
from satyapan.cli.options import add_data_dir

SUMMARY = "Queue lost jobs again, and run the periodic tasks. Run one for the whole instance."
EXAMPLES = """examples:
  satyapan scheduler
  satyapan scheduler --data-dir ~/satyapan"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_data_dir(parser)


def run(arguments: argparse.Namespace) -> int:
    from satyapan.processes import interrupt_on_signals

    startup.open_for_service(arguments.data_dir)
    startup.warn_of_demo()
    from jobs.scheduler import TICK_SECONDS, Scheduler

    interrupt_on_signals()
    with suppress(KeyboardInterrupt):
        scheduler = Scheduler()
        scheduler.tick()
        print("Ready: scheduler", flush=True)
        while True:
            time.sleep(TICK_SECONDS)
            scheduler.tick()
    return 0
