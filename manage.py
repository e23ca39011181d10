#!/usr/bin/env python
"""Satyapan's own subcommands, and Django's for everything else."""

import os
import sys

from satyapan import cli, memory
from satyapan.cli.output import refuse
from satyapan.instance import CannotStart

if __name__ == "__main__":
    if set(sys.argv[1:2]) <= {*cli.COMMANDS, "-h", "--help"}:
        sys.exit(cli.main())

    memory.collect_seldom()
    from django.core.management import execute_from_command_line

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "satyapan.settings")
    try:
        execute_from_command_line()
    except CannotStart as error:
        sys.exit(refuse([{"message": str(error)}], as_json=False))
