from allauth.account import views as allauth
from django.urls import include, path

from accounts.views import account, accreditation, joining, organisations, outbox, people, security, switching

own = [
    path("login/", allauth.login, name="account_login"),
    path("login/code/", security.second_step, name="mfa_authenticate"),
    path("logout/", allauth.logout, name="account_logout"),
    path("inactive/", allauth.account_inactive, name="account_inactive"),
    path("switch/", switching.switch, name="switch-organisation"),
    path("as/<uuid:member_id>/", switching.open_as, name="open-as"),
    path("first-admin/<slug:secret>/", joining.first_admin, name="first-admin"),
    path("signup/", joining.sign_up, name="account_signup"),
    path("signup/sent/", joining.sign_up_sent, name="sign-up-sent"),
    path("signup/finish/<slug:secret>/", joining.finish_sign_up, name="sign-up-finish"),
    path("join/<slug:secret>/", joining.join, name="join"),
    path("", account.account, name="account"),
    path("name/", account.rename, name="account-name"),
    path("numbers/", account.choose_grouping, name="account-numbers"),
    path("confirm/", account.send_confirmation, name="email-confirmation-send"),
    path("confirm/<slug:secret>/", account.confirm, name="email-confirm"),
    path("apply/", account.add_organisation, name="organisation-add"),
    path("apply/<uuid:organisation_id>/", account.apply_again, name="organisation-apply-again"),
    path("leave/<uuid:member_id>/", account.leave, name="organisation-leave"),
    path("security/", security.security, name="security"),
    path("password/change/", security.change_password, name="account_change_password"),
    path("password/reset/", security.ask_for_reset, name="account_reset_password"),
    path("password/reset/<slug:secret>/", security.set_password, name="password-set"),
    path("authenticator/", security.set_up_authenticator, name="mfa_activate_totp"),
    path("authenticator/off/", security.turn_off_authenticator, name="mfa_deactivate_totp"),
    path("recovery-codes/", security.recovery_codes, name="recovery-codes"),
    path("recovery-codes/new/", security.renew_codes, name="mfa_generate_recovery_codes"),
]

colleagues = [
    path("", people.listing, name="people"),
    path("invite/", people.invite, name="invite"),
    path("invitations/<uuid:invitation_id>/renew/", people.renew_invitation, name="invitation-renew"),
    path(
        "invitations/<uuid:invitation_id>/withdraw/", people.withdraw_invitation, name="invitation-withdraw"
    ),
    path("<uuid:member_id>/", people.change, name="member"),
    path("<uuid:member_id>/remove/", people.remove, name="member-remove"),
]

organisation = [
    path("", organisations.detail, name="organisation"),
    path("approve/", organisations.approve, name="organisation-approve"),
    path("refuse/", organisations.refuse, name="organisation-refuse"),
    path("accredit/", accreditation.grant, name="accredit"),
    path("suspend/", accreditation.suspend, name="acva-suspend"),
    path("reinstate/", accreditation.reinstate, name="acva-reinstate"),
    path("cad-trust-name/", accreditation.cad_trust_name, name="acva-cad-trust-name"),
]

urlpatterns = [
    path("accounts/", include(own)),
    path("people/", include(colleagues)),
    path("organisations/", organisations.listing, name="organisations"),
    path("organisations/<uuid:organisation_id>/", include(organisation)),
    path("accreditations/<uuid:accreditation_id>/", accreditation.correct, name="accreditation-correct"),
    path("mail/", outbox.outbox, name="outbox"),
]
