"""Runs a command, and prints its peak memory in MB after its output.

A child's peak starts at its parent's size, so the parent has to be as small as this one.
"""

import resource
import subprocess
import sys

if __name__ == "__main__":
    subprocess.run(sys.argv[1:], check=True)
    bytes_in_unit = 1 if sys.platform == "darwin" else 1024
    print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * bytes_in_unit // 1_000_000)
