import gc
import os

from django.core.wsgi import get_wsgi_application
from django.db import connections
from django.urls import get_resolver

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "satyapan.settings")
application = get_wsgi_application()


def _announce_demo() -> None:
    from accounts import demo

    demo.announce()
    connections.close_all()  # the server may now fork


_announce_demo()
# With every view imported, what is loaded lasts. Collecting it all again and again would stall requests.
get_resolver().check()
gc.collect()
gc.freeze()
# Many short collections, where the commands' setting would stall one request in twenty by some 60 ms.
gc.set_threshold(5_000, 2, 200)
