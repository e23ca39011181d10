import argparse

from satyapan import startup
from satyapan.cli.options import add_data_dir, processes

SUMMARY = "Serve the pages and the API with gunicorn, behind a TLS proxy."
EXAMPLES = """examples:
  satyapan web
  satyapan web --bind 0.0.0.0:8000 --processes 4"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--bind", default="127.0.0.1:8000", metavar="HOST:PORT", help="default %(default)s")
    parser.add_argument(
        "--processes", type=processes, default=2, metavar="N", help="default 2; one for each core is best"
    )
    add_data_dir(parser)


def run(arguments: argparse.Namespace) -> int:
    from satyapan import web

    metrics = web.share_metrics()
    startup.open_for_service(arguments.data_dir)
    web.Gunicorn(bind=arguments.bind, processes=max(1, arguments.processes), metrics=metrics).run()
    return 0
