from django.urls import path

from registry import views

urlpatterns = [
    path("", views.home, name="home"),
    path("projects/<uuid:project_id>/register/", views.register, name="project-register"),
    path("projects/<uuid:project_id>/return/", views.send_back, name="project-return"),
]
