import os

from django.core.wsgi import get_wsgi_application
from django.db import connections
from django.urls import get_resolver

from satyapan import memory

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "satyapan.settings")
application = get_wsgi_application()


def _announce_demo() -> None:
    from accounts import demo

    demo.announce()
    connections.close_all()  # the server may now fork


_announce_demo()
get_resolver().check()  # imports every view
memory.keep_what_is_loaded()
memory.collect_briefly()
