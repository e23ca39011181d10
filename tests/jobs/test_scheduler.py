import sqlite3
from contextlib import closing

from celery import Celery

from jobs import scheduler


def test_the_embedded_broker_forgets_what_it_delivered_and_keeps_what_waits(settings, tmp_path, monkeypatch):
    settings.REDIS_URL, file = "", tmp_path / "broker.sqlite3"
    app = Celery(broker=f"sqla+sqlite:///{file}", set_as_current=False)
    monkeypatch.setattr(scheduler, "current_app", app)
    with app.connection_for_write() as broker, broker.SimpleQueue("lane") as lane:
        lane.put("delivered"), lane.put("waiting")
        lane.get_nowait().ack()
        scheduler.forget_delivered_messages()
        with closing(sqlite3.connect(file)) as database:
            assert database.execute("SELECT count(*) FROM kombu_message").fetchone() == (1,)
        assert lane.get_nowait().payload == "waiting"
