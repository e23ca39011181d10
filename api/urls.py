from importlib import import_module

from django.urls import include, path, re_path

from api import reference, token_pages
from api.routing import Resource
from api.views import add_slash, url_of

# In the order of the work, which the reference follows.
MODULES = (
    *("lookups", "projects", "plan", "evidence", "registration", "revisions", "renewals"),
    *("engagements", "timelines"),
    *("periods", "data", "readings", "meter_files", "bills", "deliveries", "records", "monitoring_reports"),
    *("transitions", "amendments", "runs", "verdicts", "casework", "findings", "draft_findings"),
    *("preparing", "versions", "reports", "issuances", "overlaps", "outside_records"),
    *("methodologies", "public"),
)
RESOURCES: list[Resource] = [
    resource for name in MODULES for resource in import_module(f"api.resources.{name}").routes.resources
]

urlpatterns = [
    path("accounts/tokens/", token_pages.listing, name="tokens"),
    path("accounts/tokens/new/", token_pages.new, name="token-new"),
    path("accounts/tokens/<uuid:token_id>/revoke/", token_pages.revoke, name="token-revoke"),
    path("api/v1/docs/", reference.page, name="api-reference"),
    path("api/v1/schema/", reference.SchemaView.as_view(), name="api-schema"),
    path("api/v1/", include([url_of(resource) for resource in RESOURCES])),
    re_path(r"^api/v1/(?P<route>.*[^/])$", add_slash, name="api-add-slash"),
]
