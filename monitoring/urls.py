from django.urls import URLPattern, URLResolver, include, path

from monitoring.views import (
    amendments,
    bills,
    data,
    deliveries,
    documents,
    meter_files,
    period,
    readings,
    reporting,
    results,
    standing_answers,
)

one_item = [
    path("", data.item, name="period-item"),
    path("details/<slug:direction>/", readings.particulars, name="meter-particulars"),
    path("readings/", readings.type_in, name="meter-type"),
    path("readings/<uuid:batch_id>/remove/", readings.remove, name="meter-remove"),
    path("upload/", meter_files.upload, name="meter-upload"),
    path("blank-<slug:shape>.xlsx", meter_files.blank, name="meter-blank"),
    path("files/<uuid:file_id>/", meter_files.file, name="meter-file"),
    path("bills/", bills.overview, name="meter-bills"),
    path("bills/new/", bills.edit, name="bill-add"),
    path("bills/use/", bills.use, name="bills-use"),
    path("bills/<uuid:bill_id>/", bills.edit, name="bill"),
    path("bills/<uuid:bill_id>/remove/", bills.remove, name="bill-remove"),
    path("deliveries/new/", deliveries.edit, name="delivery-add"),
    path("deliveries/invoices/", deliveries.drop, name="delivery-drop"),
    path("deliveries/upload/", deliveries.upload, name="delivery-upload"),
    path("deliveries/blank.xlsx", deliveries.blank, name="delivery-blank"),
    path("deliveries/files/<uuid:file_id>/", deliveries.file, name="delivery-file"),
    path("deliveries/<uuid:delivery_id>/", deliveries.edit, name="delivery"),
    path("deliveries/<uuid:delivery_id>/remove/", deliveries.remove, name="delivery-remove"),
]

one_period: list[URLPattern | URLResolver] = [
    path("", period.overview, name="period"),
    path("dates/", period.dates, name="period-dates"),
    path("discard/", period.discard, name="period-discard"),
    path("latest-cea/", period.use_latest_cea, name="period-latest-cea"),
    path("data/<slug:vintage>/<uuid:item_id>/", include(one_item)),
    path("data/<slug:vintage>/unchanged/", standing_answers.confirm, name="period-unchanged"),
    path("preview/", results.preview, name="period-preview"),
    path("submit/", data.submit, name="period-submit"),
    path("result/", results.result, name="period-result"),
    path("monitoring-report/", reporting.overview, name="monitoring-report"),
    path("monitoring-report/text/", reporting.write, name="monitoring-report-text"),
    path("move/<slug:name>/", period.move, name="period-move"),
]

urlpatterns = [
    path("projects/<uuid:project_id>/periods/new/", period.new, name="period-new"),
    path("periods/<uuid:period_id>/", include(one_period)),
    path("amendments/<uuid:amendment_id>/", amendments.amendment, name="amendment"),
    path("amendments/<uuid:amendment_id>/recalculate/", amendments.recalculate, name="amendment-recalculate"),
    path("runs/<uuid:run_id>/case-<slug:vintage>.json", results.case, name="run-case"),
    path("runs/<uuid:run_id>/audit-<slug:vintage>.xlsx", results.workbook, name="run-workbook"),
    path("runs/<uuid:run_id>/monitoring-report.pdf", reporting.pdf, name="monitoring-report-pdf"),
    path("runs/<uuid:run_id>/figures/<slug:vintage>/<slug:step_id>", results.figure, name="run-figure"),
    path("projects/<uuid:project_id>/documents/", documents.library, name="documents"),
    path("projects/<uuid:project_id>/documents/<uuid:document_id>/", documents.document, name="document"),
    path("evidence/<uuid:evidence_id>/", documents.download, name="evidence"),
    path("evidence/<uuid:evidence_id>/view/", documents.view, name="evidence-view"),
    path("evidence/<uuid:evidence_id>/page-<int:number>.png", documents.picture, name="evidence-picture"),
    path("evidence/<uuid:evidence_id>/rows/", documents.rows, name="evidence-rows"),
]
