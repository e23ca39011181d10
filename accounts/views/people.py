"""An admin's pages: the organisation's people and invitations."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts import mail
from accounts.acting import ACTION, FORM, READ, page
from accounts.forms.joining import InviteForm, MemberForm
from accounts.models import Invitation, Membership, Role
from accounts.organisations import invitations, people
from accounts.services import require
from accounts.sign_in.authenticators import is_required, with_authenticator
from accounts.sign_in.personal import with_confirmed_address
from accounts.views.pages import form_page, hold, take
from common.errors import Refused, find
from common.forms import Form, posted
from phrases import _

NEW_LINK = "invitation_link"


def _way_back() -> dict[str, Any]:
    return {
        "back": reverse("people"),
        "crumbs": [(_("Home"), reverse("home")), (_("People"), reverse("people"))],
    }


@page(READ)
def listing(request: HttpRequest, actor: Membership) -> HttpResponse:
    require(actor, actor.kind, Role.ADMIN, to=_("manage its people"))
    titles = people.projects_of(actor.organisation)

    def reach(of: Membership | Invitation) -> list[str] | None:
        return (
            None if of.only_projects is None else [titles[key] for key in titles if key in of.only_projects]
        )

    members = list(people.colleagues(actor).order_by("user__name", "id"))
    users = [member.user for member in members]
    protected, confirmed = with_authenticator(users), with_confirmed_address(users)
    context = {
        "members": [
            {
                "member": member,
                "projects": reach(member),
                "is_confirmed": member.user_id in confirmed,
                "has_authenticator": member.user_id in protected,
                "needs_authenticator": is_required([member]),
            }
            for member in members
        ],
        "invitations": [
            {"invitation": one, "projects": reach(one), "can_be_copied": invitations.can_be_copied(one)}
            for one in invitations.open_invitations(actor)
        ],
        "new_link": take(request, NEW_LINK),
        "has_mail": mail.has_mail_server(),
        "days": invitations.LASTS.days,
    }
    return render(request, "accounts/people.html", context)


def _announce(request: HttpRequest, email: str, url: str) -> HttpResponse:
    if url:
        hold(request, NEW_LINK, {"email": email, "url": url})
    else:
        messages.success(request, _("An invitation is on its way to {email}.").format(email=email))
    return redirect("people")


@page(FORM)
def invite(request: HttpRequest, actor: Membership) -> HttpResponse:
    people.require_admin(actor)
    form = InviteForm(posted(request), organisation=actor.organisation)
    if form.is_valid():
        with form.showing_refusals():
            email = form.cleaned_data["email"]
            return _announce(request, email, invitations.invite(actor, email=email, **form.access()))
    has_mail = mail.has_mail_server()
    return form_page(
        request,
        form,
        _("Invite someone"),
        caption=actor.organisation,
        intro="" if has_mail else _("This instance sends no mail. You get a link to pass on yourself."),
        button=_("Send the invitation") if has_mail else _("Make the invitation"),
        **_way_back(),
    )


@page(ACTION)
def renew_invitation(request: HttpRequest, actor: Membership, invitation_id: UUID) -> HttpResponse:
    find(invitations.open_invitations(actor), id=invitation_id)
    try:
        old, url = invitations.renew(actor, invitation_id, copy="copy" in request.POST)
    except Refused as refusal:
        messages.error(request, refusal.message)
        return redirect("people")
    return _announce(request, old.email, url)


@page(ACTION)
def withdraw_invitation(request: HttpRequest, actor: Membership, invitation_id: UUID) -> HttpResponse:
    invitation = find(invitations.open_invitations(actor), id=invitation_id)
    invitations.withdraw(actor, invitation_id)
    messages.success(request, _("The invitation to {email} is withdrawn.").format(email=invitation.email))
    return redirect("people")


def _colleague(actor: Membership, member_id: UUID) -> Membership:
    member = find(people.colleagues(actor), id=member_id)
    people.require_admin(actor)
    return member


@page(FORM)
def change(request: HttpRequest, actor: Membership, member_id: UUID) -> HttpResponse:
    member = _colleague(actor, member_id)
    initial = {
        "seen": people.access_token(member),
        "roles": member.roles,
        "reach": "named" if member.is_limited else "all",
        "only_projects": member.only_projects,
    }
    form = MemberForm(posted(request), organisation=actor.organisation, initial=initial)
    if form.is_valid():
        with form.showing_refusals():
            member = people.set_access(actor, member_id, seen=form.cleaned_data["seen"], **form.access())
            messages.success(
                request,
                _("{member} is now: {role_names}.").format(
                    member=member, role_names=member.role_names.lower()
                ),
            )
            return redirect("home" if member == actor and Role.ADMIN not in member.roles else "people")
        form.renew(seen=initial["seen"])
    intro = _("{email}, now {role_names}. A change holds at once, for tokens too.").format(
        email=member.user.email, role_names=member.role_names.lower()
    )
    return form_page(
        request,
        form,
        _("What {member} may do").format(member=member),
        intro=intro,
        button=_("Save"),
        **_way_back(),
    )


@page(FORM)
def remove(request: HttpRequest, actor: Membership, member_id: UUID) -> HttpResponse:
    member, form = _colleague(actor, member_id), Form(posted(request))
    if member == actor:
        return redirect("organisation-leave", member.id)
    if form.is_valid():
        with form.showing_refusals():
            people.remove(actor, member_id)
            messages.success(request, _("{member} is removed.").format(member=member))
            return redirect("people")
    return form_page(
        request,
        form,
        _("Remove {member}").format(member=member),
        template="accounts/remove.html",
        member=member,
        button=_("Remove this person"),
        is_destructive=True,
        **_way_back(),
    )
