from django.urls import path

from reference import views

urlpatterns = [
    path("grid-factors/", views.editions, name="cea-editions"),
    path("grid-factors/new/", views.upload, name="cea-upload"),
    path("grid-factors/new/<uuid:upload_id>/", views.review, name="cea-review"),
    path("grid-factors/<uuid:edition_id>/workbook/", views.workbook, name="cea-workbook"),
]
