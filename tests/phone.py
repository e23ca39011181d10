"""An authenticator app, on the `cryptography` package's TOTP and not the server's."""

import base64
import time

from cryptography.hazmat.primitives.hashes import SHA1
from cryptography.hazmat.primitives.twofactor.totp import TOTP

STEP = 30


class Phone:
    def __init__(self, key):
        self._totp = TOTP(base64.b32decode(key.replace(" ", "")), 6, SHA1(), STEP)
        self._last_step = 0

    def code(self):
        """One that is not spent. The server takes the next step's too; after that, this waits."""
        self._last_step = max(self._last_step + 1, int(time.time()) // STEP)
        time.sleep(max(0, (self._last_step - 1) * STEP - time.time()))
        return self._totp.generate(self._last_step * STEP).decode()

    def first_code(self):
        """For setting up, which spends none."""
        return self._totp.generate(time.time()).decode()
