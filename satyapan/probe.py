"""A container's health check, with no need of curl: `python -m satyapan.probe HOST:PORT PART,PART`."""

import sys
from http.client import HTTPConnection, HTTPException


def main(address: str, parts: str) -> int:
    connection = HTTPConnection(address, timeout=8)
    try:
        connection.request("GET", f"/healthz?only={parts}")
        response = connection.getresponse()
        print(response.read().decode())
    except (OSError, HTTPException) as error:
        print(f"{address} did not answer ({error}).")
        return 1
    return int(response.status != 200)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
