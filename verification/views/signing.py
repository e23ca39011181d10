"""Reading and signing a report, and recording a signer's own certificate."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts.acting import FORM, page
from accounts.models import Membership
from common.errors import Refused, find
from common.forms import posted
from evidence.store import check_upload
from monitoring.views.pages import period_context
from monitoring.workflow.summary import summary_of
from phrases import _
from projects.engagements import has_declared
from verification.access import reports_visible_to
from verification.forms.reports import CertificateForm, SigningForm
from verification.models import OwnCertificate, Report
from verification.signing import certificates, signing_steps
from verification.signing.roots import further_roots
from verification.views.report import SERVED

LARGEST_CERTIFICATE = 1024 * 1024


def _sign(request: HttpRequest, actor: Membership, report: Report, form: SigningForm) -> None:
    seen, signed = form.cleaned_data["seen"], form.cleaned_data.get("signed")
    if seen not in request.session.get(SERVED, ()):
        raise Refused(
            _("Open the PDF and read it first. This very version has not been sent to your browser.")
        )
    if "own" not in request.POST:
        signing_steps.request_signature(actor, report.id, seen=seen)
    elif signed:
        check_upload(signed)
        signing_steps.add_own_signature(actor, report.id, signed.read(), seen=seen)
    else:
        raise Refused(_("Choose the PDF that you signed."), field="signed")


@page(FORM)
def sign(request: HttpRequest, actor: Membership, report_id: UUID) -> HttpResponse:
    report = find(reports_visible_to(actor), id=report_id)
    back = reverse("period-report", args=[report.period_id])
    try:
        step = signing_steps.step_of(actor, report)
    except Refused as refusal:
        messages.error(request, refusal.message)
        return redirect(back)
    assert report.pdf is not None
    form = SigningForm(
        posted(request),
        request.FILES,
        user=actor.user,
        has_own_certificate=step.field in report.certificates,
        initial={"seen": report.pdf.sha256},
    )
    if form.is_valid():
        with form.showing_refusals():
            _sign(request, actor, report, form)
            return redirect(back)
    context = period_context(
        summary_of(actor, report.period_id),
        form=form,
        report=report,
        step=step,
        back=back,
        must_declare=not has_declared(actor, report.submission.engagement),
    )
    return render(request, "verification/sign.html", context)


@page(FORM)
def certificate(request: HttpRequest, actor: Membership) -> HttpResponse:
    certificates.require_signer(actor)
    if "forget" in request.POST:
        certificates.forget_certificate(actor)
        return redirect(request.path)
    form = CertificateForm(posted(request), request.FILES, user=actor.user)
    if form.is_valid():
        with form.showing_refusals():
            certificates.record_certificate(actor, form.cleaned_data["certificate"].read(LARGEST_CERTIFICATE))
            messages.success(
                request, _("Your certificate is recorded. Reports prepared from now on will name it.")
            )
            return redirect(request.path)
    context = {
        "form": form,
        "title": _("Your signing certificate"),
        "held": OwnCertificate.objects.filter(member=actor).first(),
        "obstacles": []
        if further_roots()
        else [_("This instance trusts no outside certifying authority. Ask its operator to add yours.")],
        "button": _("Record the certificate"),
        "back": reverse("home"),
        "crumbs": [(_("Home"), reverse("home"))],
    }
    return render(request, "verification/certificate.html", context)
