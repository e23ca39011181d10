from django.urls import include, path

from verification.views import casework, findings, invoices, parameters, report, signing

one_period = [
    path("parameters/", parameters.parameters, name="parameters"),
    path("parameters/<str:key>/", parameters.parameter, name="parameter"),
    path("invoices/", invoices.listing, name="invoices"),
    path("invoices/<slug:invoice_id>/", invoices.one, name="invoice"),
    path("notes/", parameters.note, name="note"),
    path("findings/", findings.of_period, name="findings"),
    path("findings/new/", findings.new, name="finding-new"),
    path("verification/", casework.overview, name="casework"),
    path("verification/plan/", casework.plan, name="casework-plan"),
    path("verification/<slug:kind>/new/", casework.entry, name="casework-add"),
    path("verification/<slug:kind>/<uuid:entry_id>/", casework.entry, name="casework-entry"),
    path("report/", report.of_period, name="period-report"),
    path("report/opinion/", casework.opinion, name="report-opinion"),
    path("report/text/", casework.narrative, name="report-text"),
    path("report/draft/", report.draft, name="report-draft"),
    path("report/prepare/", report.prepare, name="report-prepare"),
    path("report/correction/", report.ask_for_correction, name="correction-ask"),
    path("report/correction/decline/", report.decline_correction, name="correction-decline"),
]

urlpatterns = [
    path("periods/<uuid:period_id>/", include(one_period)),
    path("projects/<uuid:project_id>/findings/", findings.of_project, name="project-findings"),
    path("projects/<uuid:project_id>/findings/earlier/", findings.bring_far, name="far-new"),
    path("findings/<uuid:finding_id>/", findings.one, name="finding"),
    path("reports/<uuid:report_id>/pdf/", report.pdf, name="report-pdf"),
    path("reports/<uuid:report_id>/pack/", report.pack, name="report-pack"),
    path("reports/<uuid:report_id>/sign/", signing.sign, name="report-sign"),
    path("reports/<uuid:report_id>/retry/", report.retry, name="report-retry"),
    path("certificate/", signing.certificate, name="certificate"),
    path("trust.pem", report.trust, name="trust"),
]
