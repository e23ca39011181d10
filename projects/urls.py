from django.urls import include, path

from projects.views import details, engagement, plan, project

one_project = [
    path("", project.home, name="project"),
    path("about/", details.about, name="project-about"),
    path("design/", details.design, name="project-design"),
    path("crediting-period/", details.crediting, name="project-crediting"),
    path("estimates/", details.estimates, name="project-estimates"),
    path("submit/", project.submit, name="project-submit"),
    path("verifier/", engagement.appoint, name="project-appoint"),
    path("team/", engagement.team, name="project-team"),
    path("impartiality/", engagement.impartiality, name="project-impartiality"),
    path("verifier/end/", engagement.end, name="engagement-end"),
    path("plan/<uuid:item_id>/", plan.change, name="plan-item"),
    path("plan/<uuid:item_id>/add/<slug:kind>/", plan.add, name="plan-add"),
    path("plan/<uuid:item_id>/remove/", plan.remove, name="plan-remove"),
]

urlpatterns = [
    path("projects/new/", details.new, name="project-new"),
    path("projects/<uuid:project_id>/", include(one_project)),
]
