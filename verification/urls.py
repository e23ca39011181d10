from django.urls import path

from verification.views import desk, report

urlpatterns = [
    path("periods/<uuid:period_id>/parameters/", desk.parameters, name="parameters"),
    path("periods/<uuid:period_id>/parameters/<str:key>/", desk.parameter, name="parameter"),
    path("periods/<uuid:period_id>/report/", report.of_period, name="period-report"),
    path("periods/<uuid:period_id>/report/prepare/", report.prepare, name="report-prepare"),
    path("reports/<uuid:report_id>/pdf/", report.pdf, name="report-pdf"),
    path("reports/<uuid:report_id>/sign/", report.sign, name="report-sign"),
    path("reports/<uuid:report_id>/retry/", report.retry, name="report-retry"),
    path("check/<slug:token>/", report.check, name="report-check"),
    path("trust.pem", report.trust, name="trust"),
]
