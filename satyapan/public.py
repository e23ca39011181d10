"""Routes about the instance itself, which need no login."""

from importlib import resources

from django.http import HttpRequest, HttpResponse

from accounts.acting import public_page


@public_page
def case_schema(request: HttpRequest) -> HttpResponse:
    schema = (resources.files("calc") / "data" / "case.schema.json").read_bytes()
    return HttpResponse(schema, content_type="application/schema+json")
