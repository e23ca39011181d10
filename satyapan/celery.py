from celery import Celery
from kombu.transport import sqlalchemy

from jobs.lanes import LANES

# The default of a second is a wait that people notice.
sqlalchemy.Transport.polling_interval = 0.1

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
