from django.urls import path

from activity import views

urlpatterns = [
    path("notifications/", views.inbox, name="notifications"),
    path("notifications/<uuid:notification_id>/", views.follow, name="notification"),
    path("notifications/read/", views.read, name="notifications-read"),
    path("notifications/email/", views.email, name="notifications-email"),
    path("projects/<uuid:project_id>/activity/", views.timeline, name="project-activity"),
]
