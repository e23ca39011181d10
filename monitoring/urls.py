from django.urls import URLPattern, URLResolver, include, path

from monitoring.views import data, meters, period, results

one_item = [
    path("", data.item, name="period-item"),
    path("details/<slug:direction>/", meters.particulars, name="meter-particulars"),
    path("upload/", meters.upload, name="meter-upload"),
    path("files/<uuid:file_id>/", meters.file, name="meter-file"),
    path("readings/", meters.type_in, name="meter-type"),
    path("readings/<uuid:batch_id>/remove/", meters.remove, name="meter-remove"),
]

one_period: list[URLPattern | URLResolver] = [
    path("", period.overview, name="period"),
    path("dates/", period.dates, name="period-dates"),
    path("discard/", period.discard, name="period-discard"),
    path("data/<slug:vintage>/<uuid:item_id>/", include(one_item)),
    path("preview/", results.preview, name="period-preview"),
    path("submit/", data.submit, name="period-submit"),
    path("result/", results.result, name="period-result"),
    path("move/<slug:name>/", period.move, name="period-move"),
]

urlpatterns = [
    path("projects/<uuid:project_id>/periods/new/", period.new, name="period-new"),
    path("periods/<uuid:period_id>/", include(one_period)),
    path("runs/<uuid:run_id>/case-<slug:vintage>.json", results.case, name="run-case"),
    path("runs/<uuid:run_id>/audit-<slug:vintage>.xlsx", results.workbook, name="run-workbook"),
    path("runs/<uuid:run_id>/figures/<slug:vintage>/<slug:step_id>", results.figure, name="run-figure"),
    path("evidence/<uuid:evidence_id>/", results.evidence, name="evidence"),
]
