"""The registry's pages for an ACVA's accreditation."""

from datetime import timedelta
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from accounts.acting import FORM, page
from accounts.forms.registry import AccreditationForm, CadTrustNameForm, CorrectionForm, SuspensionForm
from accounts.models import Membership, Organisation
from accounts.organisations import accreditation
from accounts.organisations.hosting import outside_registry
from accounts.views.organisations import way_back
from accounts.views.pages import form_page
from common.canonical import fingerprint
from common.errors import find
from common.forms import Form, SeenForm, posted
from phrases import _


def _page(request: HttpRequest, acva: Organisation, form: Form, title: str, **context: Any) -> HttpResponse:
    return form_page(request, form, title, caption=acva, **way_back(acva), **context)


@page(FORM)
def grant(request: HttpRequest, actor: Membership, organisation_id: UUID) -> HttpResponse:
    acva, is_outside = accreditation.agency(actor, organisation_id), bool(outside_registry())
    initial: dict[str, Any] = {}
    if last := acva.accreditations.order_by("valid_to").last():
        initial = accreditation.terms_of(last) | {
            "valid_from": last.valid_to + timedelta(days=1),
            "valid_to": None,
            # A new record grants whole sectors, so those of a limited one are not offered as ticked.
            "sectors": [] if last.is_limited else last.sectors,
        }
    form = AccreditationForm(posted(request), is_from_outside=is_outside, initial=initial)
    if form.is_valid():
        with form.showing_refusals():
            accreditation.grant(actor, acva.id, **form.cleaned_data)
            messages.success(request, _("The accreditation is on record."))
            return redirect(acva)
    return _page(
        request,
        acva,
        form,
        _("Renew or extend the accreditation") if last else _("Record the accreditation"),
        intro=_("Copy it from the certificate. Reports name the body that granted it.") if is_outside else "",
        button=_("Record the accreditation"),
    )


@page(FORM)
def correct(request: HttpRequest, actor: Membership, accreditation_id: UUID) -> HttpResponse:
    held = find(accreditation.accreditations_visible_to(actor), id=accreditation_id)
    acva, seen = accreditation.agency(actor, held.acva_id), accreditation.revision(held)
    initial = accreditation.terms_of(held) | {"seen": seen, "lifts_limit": not held.is_limited}
    scopes = held.scope_names if held.has_some_scopes else ""
    form = CorrectionForm(
        posted(request), is_from_outside=bool(outside_registry()), scopes=scopes, initial=initial
    )
    if form.is_valid():
        with form.showing_refusals():
            accreditation.correct(actor, held.id, **form.cleaned_data)
            messages.success(request, _("The accreditation is corrected."))
            return redirect(acva)
        form.renew(seen=seen)
    intro = _("To end it early, change its last day. Reports that are already signed stay as they are.")
    return _page(request, acva, form, _("Correct the accreditation"), intro=intro, button=_("Save"))


@page(FORM)
def suspend(request: HttpRequest, actor: Membership, organisation_id: UUID) -> HttpResponse:
    acva, form = accreditation.agency(actor, organisation_id), SuspensionForm(posted(request))
    if form.is_valid():
        with form.showing_refusals():
            accreditation.suspend(actor, acva.id, **form.cleaned_data)
            messages.success(request, _("{acva} is suspended.").format(acva=acva))
            return redirect(acva)
    intro = _(
        "From this moment it cannot be invited, accept an engagement, be sent a period, or sign. Reports "
        "that it has already signed stay as they are."
    )
    return _page(request, acva, form, _("Suspend the agency"), intro=intro, is_destructive=True)


@page(FORM)
def reinstate(request: HttpRequest, actor: Membership, organisation_id: UUID) -> HttpResponse:
    acva = accreditation.agency(actor, organisation_id)
    seen = accreditation.suspension_token(acva)
    form = SeenForm(posted(request), initial={"seen": seen})
    if form.is_valid():
        with form.showing_refusals():
            accreditation.reinstate(actor, acva.id, **form.cleaned_data)
            messages.success(request, _("{acva} is reinstated.").format(acva=acva))
            return redirect(acva)
        form.renew(seen=seen)
    intro = (
        _("It was suspended because: {suspended_because}").format(suspended_because=acva.suspended_because)
        if acva.suspended_at
        else _("It is not suspended.")
    )
    return _page(request, acva, form, _("Reinstate the agency"), intro=intro)


@page(FORM)
def cad_trust_name(request: HttpRequest, actor: Membership, organisation_id: UUID) -> HttpResponse:
    acva = accreditation.agency(actor, organisation_id)
    seen = fingerprint(acva.cad_trust_name)
    form = CadTrustNameForm(posted(request), initial={"seen": seen, "cad_trust_name": acva.cad_trust_name})
    if form.is_valid():
        with form.showing_refusals():
            accreditation.set_cad_trust_name(actor, acva.id, **form.cleaned_data)
            messages.success(request, _("The name is saved."))
            return redirect(acva)
        form.renew(seen=seen)
    intro = _("CAD Trust takes a verification only from a body on its own list.")
    return _page(request, acva, form, _("The agency's name in CAD Trust"), intro=intro, button=_("Save"))
