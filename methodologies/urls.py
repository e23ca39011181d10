from django.urls import include, path

from methodologies.views import deciding, drafts, entries, reading

of_a_version = [
    path("", reading.version, name="methodology"),
    path("export/", reading.export, name="methodology-export"),
    path("text/", reading.text, name="methodology-text"),
    path("decide/<slug:kind>/", deciding.decide, name="methodology-decide"),
]
of_a_draft = [
    path("", drafts.draft, name="methodology-draft"),
    path("particulars/", drafts.particulars, name="methodology-particulars"),
    path("text/", drafts.attach_text, name="methodology-attach"),
    path("text/file/", drafts.text, name="methodology-draft-text"),
    path("publish/", drafts.publish, name="methodology-publish"),
    path("discard/", drafts.discard, name="methodology-discard"),
    path("<slug:section>/new/", entries.entry, name="methodology-entry-new"),
    path("<slug:section>/<uuid:key>/", entries.entry, name="methodology-entry"),
]
urlpatterns = [
    path("methodologies/", reading.listing, name="methodologies"),
    path("methodologies/compare/", reading.compare, name="methodology-compare"),
    path("methodologies/drafts/new/", drafts.start, name="methodology-new"),
    path("methodologies/drafts/<uuid:draft_id>/", include(of_a_draft)),
    path("methodologies/<uuid:methodology_id>/", include(of_a_version)),
]
