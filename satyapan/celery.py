from celery import Celery

from jobs.lanes import LANES

app = Celery("satyapan")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks(["jobs"])
# Without this, each of the web server's threads would get an unconfigured app of its own.
app.set_default()


def create_broker_tables() -> None:
    """Once, before the web and the worker race to do it."""
    with app.connection_for_write() as connection:
        for lane in LANES:
            app.amqp.queues[lane].bind(connection.default_channel).declare()
