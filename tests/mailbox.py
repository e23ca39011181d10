"""A real SMTP server on this machine, which keeps what it is sent."""

import email
import email.policy
import re
import socket
import threading

from aiosmtpd.controller import Controller


class Mailbox:
    def __init__(self, **options):
        self.messages, self.refusal, self._arrival = [], None, threading.Condition()
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = free.getsockname()[1]
        self.url = f"smtp://127.0.0.1:{self.port}"
        self._controller = Controller(self, hostname="127.0.0.1", port=self.port, ready_timeout=60, **options)

    def __enter__(self):
        self._controller.start()
        return self

    def __exit__(self, *error):
        self._controller.stop()

    async def handle_DATA(self, server, session, envelope):
        if self.refusal:
            return self.refusal
        with self._arrival:
            self.messages.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
            self._arrival.notify_all()
        return "250 OK"

    def to(self, address, about=""):
        return [m for m in self.messages if m["To"] == address and about in m["Subject"]]

    def wait_for(self, address, about=""):
        """The latest message to this address with these words in its subject."""
        with self._arrival:
            assert self._arrival.wait_for(lambda: self.to(address, about), timeout=60), (address, about)
        return self.to(address, about)[-1]

    def link_for(self, address, about=""):
        return re.search(r"https?://\S+", self.wait_for(address, about).get_content()).group()
