from django.urls import include, path
from drf_spectacular.renderers import OpenApiJsonRenderer, OpenApiJsonRenderer2, OpenApiYamlRenderer
from drf_spectacular.views import SpectacularAPIView
from rest_framework.routers import SimpleRouter

from monitoring.api import EvidenceRoutes, PeriodRoutes
from projects.api import ProjectRoutes
from satyapan.public import case_schema, healthz
from verification.api import ReportRoutes

api = SimpleRouter(use_regex_path=False)
api.register("projects", ProjectRoutes, "api-project")
api.register("periods", PeriodRoutes, "api-period")
api.register("evidence", EvidenceRoutes, "api-evidence")
api.register("reports", ReportRoutes, "api-report")

schema = SpectacularAPIView.as_view(
    renderer_classes=[OpenApiJsonRenderer2, OpenApiJsonRenderer, OpenApiYamlRenderer]
)

urlpatterns = [
    path("", include("registry.urls")),
    path("", include("verification.urls")),
    path("", include("monitoring.urls")),
    path("", include("projects.urls")),
    path("", include("reference.urls")),
    path("", include("accounts.urls")),
    path("healthz", healthz, name="healthz"),
    path("case.schema.json", case_schema, name="case-schema"),
    path("api/v1/schema/", schema, name="api-schema"),
    path("api/v1/", include(api.urls)),
]

handler404 = "common.api_errors.not_found"
