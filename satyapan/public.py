"""Routes about the instance itself, which need no login."""

from django.http import HttpRequest, HttpResponse, JsonResponse

from accounts.acting import public_page
from calc.output import case_schema as schemas


@public_page
def case_schema(request: HttpRequest) -> HttpResponse:
    schema = schemas.case_schema()
    return JsonResponse(schema, content_type="application/schema+json", json_dumps_params={"indent": 2})
