from allauth.account import views as allauth
from django.urls import path

from accounts import views

urlpatterns = [
    path("accounts/login/", allauth.login, name="account_login"),
    path("accounts/logout/", allauth.logout, name="account_logout"),
    path("accounts/inactive/", allauth.account_inactive, name="account_inactive"),
    path("accounts/switch/", views.switch, name="switch-organisation"),
    path("accounts/as/<uuid:member_id>/", views.open_as, name="open-as"),
]
