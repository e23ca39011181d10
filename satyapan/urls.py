from django.urls import include, path

from satyapan.health import healthz
from satyapan.metrics import metrics
from satyapan.public import case_schema

urlpatterns = [
    path("", include("registry.urls")),
    path("", include("registry.views.revisions")),
    path("", include("verification.urls")),
    path("", include("monitoring.urls")),
    path("", include("projects.urls")),
    path("", include("methodologies.urls")),
    path("", include("reference.urls")),
    path("", include("accounts.urls")),
    path("", include("activity.urls")),
    path("healthz", healthz, name="healthz"),
    path("metrics", metrics, name="metrics"),
    path("case.schema.json", case_schema, name="case-schema"),
    path("", include("api.urls")),
]

handler400 = "api.errors.bad_request"
handler403 = "api.errors.forbidden"
handler404 = "api.errors.not_found"
handler500 = "api.errors.server_error"
