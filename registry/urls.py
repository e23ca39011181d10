from django.urls import path

from registry.dashboard import clients
from registry.views import credits, home, lists, overlaps, public, registration, scheme

urlpatterns = [
    path("", home.home, name="home"),
    path("to-do/", clients.all_work, name="all-work"),
    path("projects/<uuid:project_id>/register/", registration.register, name="project-register"),
    path("projects/<uuid:project_id>/return/", registration.send_back, name="project-return"),
    path("projects/<uuid:project_id>/classify/", registration.classify, name="project-classify"),
    path("outside-records/<uuid:record_id>/", registration.outside_document, name="outside-document"),
    # It comes before the page that serves the other moves.
    path("periods/<uuid:period_id>/move/accept/", credits.accept, name="period-accept"),
    path("periods/<uuid:period_id>/credits/", credits.credits, name="period-credits"),
    path("projects/", lists.projects, name="projects"),
    path("periods/", lists.periods, name="periods"),
    path("findings/", lists.findings, name="all-findings"),
    path("issuances/", lists.issuances, name="issuances"),
    path("dashboard/", scheme.dashboard, name="dashboard"),
    path("dashboard/vintages/<slug:label>/", lists.vintage, name="vintage"),
    path("dashboard/cad-trust/", scheme.export, name="cad-trust"),
    path("scheme/", scheme.settings, name="scheme-settings"),
    path("scheme/change/", scheme.change, name="scheme-change"),
    path("double-counting/", overlaps.listing, name="overlaps"),
    path("double-counting/<uuid:overlap_id>/", overlaps.one, name="overlap"),
    path("public/", public.projects, name="public-projects"),
    path("public/projects/<int:serial>/", public.project, name="public-project"),
    path("public/issuances/", public.issuances, name="public-issuances"),
    path("public/serial/", public.serial, name="public-serial"),
    path("check/", public.check_pdf, name="public-check"),
    path("check/<slug:token>/", public.check_link, name="report-check"),
]
