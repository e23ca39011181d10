"""Routes about the instance itself, which need no login."""

from importlib import resources

from django.db import DatabaseError, connection
from django.http import HttpRequest, HttpResponse, JsonResponse

from accounts.acting import public_page


@public_page
def healthz(request: HttpRequest) -> JsonResponse:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1 FROM django_migrations LIMIT 1")
    except DatabaseError:
        return JsonResponse({"status": "failing", "database": "failing"}, status=503)
    return JsonResponse({"status": "ok", "database": "ok"})


@public_page
def case_schema(request: HttpRequest) -> HttpResponse:
    schema = (resources.files("calc") / "data" / "case.schema.json").read_bytes()
    return HttpResponse(schema, content_type="application/schema+json")
