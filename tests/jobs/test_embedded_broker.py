import sqlite3
from contextlib import closing
from queue import Empty

import pytest
from kombu import Connection

from satyapan.embedded_broker import Transport


def test_an_idle_worker_takes_no_lock_and_misses_no_message(tmp_path):
    file = tmp_path / "broker.sqlite3"
    with Connection(f"sqla+sqlite:///{file}") as sender, sender.SimpleQueue("lane") as sent:
        reading = Transport(sender.clone()).create_channel(Transport(sender.clone()))
        for _ in range(2):
            with pytest.raises(Empty):
                reading._get("lane")
        with closing(sqlite3.connect(file)) as writer, pytest.raises(Empty):
            writer.execute("BEGIN IMMEDIATE")
            reading._get("lane")
        sent.put("first"), sent.put("second")
        assert [reading.basic_get("lane", no_ack=True).payload for _ in range(2)] == ["first", "second"]
        assert reading.basic_get("lane") is None
