from django.urls import include, path
from drf_spectacular.renderers import OpenApiJsonRenderer, OpenApiJsonRenderer2, OpenApiYamlRenderer
from drf_spectacular.views import SpectacularAPIView
from rest_framework.routers import SimpleRouter

from api import token_pages
from api.periods import EvidenceRoutes, PeriodRoutes
from api.projects import ProjectRoutes
from api.reports import ReportRoutes

api = SimpleRouter(use_regex_path=False)
api.register("projects", ProjectRoutes, "api-project")
api.register("periods", PeriodRoutes, "api-period")
api.register("evidence", EvidenceRoutes, "api-evidence")
api.register("reports", ReportRoutes, "api-report")

schema = SpectacularAPIView.as_view(
    renderer_classes=[OpenApiJsonRenderer2, OpenApiJsonRenderer, OpenApiYamlRenderer]
)

urlpatterns = [
    path("accounts/tokens/", token_pages.listing, name="tokens"),
    path("accounts/tokens/new/", token_pages.new, name="token-new"),
    path("accounts/tokens/<uuid:token_id>/revoke/", token_pages.revoke, name="token-revoke"),
    path("api/v1/schema/", schema, name="api-schema"),
    path("api/v1/", include(api.urls)),
]
