from django.urls import include, path

from projects.views import details, engagement, new_project, plan, project, renewals, revisions

one_project = [
    path("", project.home, name="project"),
    path("about/", details.about, name="project-about"),
    path("methodology/", details.methodology, name="project-methodology"),
    path("design/", details.design, name="project-design"),
    path("crediting-period/", details.crediting, name="project-crediting"),
    path("estimates/", details.estimates, name="project-estimates"),
    path("submit/", project.submit, name="project-submit"),
    path("discard/", project.discard, name="project-discard"),
    path("verifier/", engagement.appoint, name="project-appoint"),
    path("team/", engagement.team, name="project-team"),
    path("impartiality/", engagement.impartiality, name="project-impartiality"),
    path("verifier/end/", engagement.end, name="engagement-end"),
    path("plan/<uuid:item_id>/", plan.change, name="plan-item"),
    path("plan/<uuid:item_id>/add/<slug:kind>/", plan.add, name="plan-add"),
    path("plan/<uuid:item_id>/add/<slug:kind>/several/", plan.add_several, name="plan-add-several"),
    path("plan/<uuid:item_id>/remove/", plan.remove, name="plan-remove"),
    path("plan/<uuid:item_id>/move/", plan.move, name="plan-move"),
    path("plan/<uuid:item_id>/retire/", plan.retire, name="plan-retire"),
    path("plan/<uuid:item_id>/restore/", plan.restore, name="plan-restore"),
    path("plan/versions/<int:number>/", plan.version, name="plan-version"),
    path("revisions/new/", revisions.new, name="revision-new"),
    path("renew/", renewals.new, name="renewal-new"),
]

one_revision = [
    path("", revisions.show, name="revision"),
    path("reason/", revisions.describe, name="revision-describe"),
    path("renewal/", renewals.change, name="renewal-change"),
    path("submit/", revisions.submit, name="revision-submit"),
    path("withdraw/", revisions.withdraw, name="revision-withdraw"),
    path("abandon/", revisions.abandon, name="revision-abandon"),
]

urlpatterns = [
    path("projects/new/", new_project.choose, name="project-new"),
    path("projects/new/other/", new_project.qualify, name="project-new-other"),
    path("projects/new/<uuid:methodology_id>/", new_project.qualify, name="project-new-under"),
    path("projects/<uuid:project_id>/", include(one_project)),
    path("revisions/<uuid:revision_id>/", include(one_revision)),
]
