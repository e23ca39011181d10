"""The submitted invoices, as a list and one at a time."""

from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts.acting import FORM, READ, page
from accounts.models import Membership
from common.forms import posted
from monitoring import lifecycle
from phrases import _
from snapshots.values import rows_by_key
from snapshots.words import invoice_name
from verification.forms.review import TickForm
from verification.invoices import ticks
from verification.invoices.status import STATES, InvoiceReview
from verification.views.casework import agencys_own
from verification.views.parameters import review_context

INVOICES_PER_PAGE = 100


@page(READ)
def listing(request: HttpRequest, actor: Membership, period_id: UUID) -> HttpResponse:
    summary, submission = agencys_own(actor, period_id)
    invoice_review, state = InvoiceReview(submission), request.GET.get("state", "")
    listed = [entry for entry in invoice_review.entries if state not in STATES or entry.state == state]
    context = review_context(
        summary,
        tab="invoices",
        invoice_review=invoice_review,
        state=state if state in STATES else "",
        page=Paginator(listed, INVOICES_PER_PAGE).get_page(request.GET.get("page")),
        following=invoice_review.next_to_check(),
        moves={transition.name for transition in lifecycle.open_to(actor, summary.period)},
    )
    return render(request, "verification/invoices.html", context)


@page(FORM)
def one(request: HttpRequest, actor: Membership, period_id: UUID, invoice_id: str) -> HttpResponse:
    summary, submission = agencys_own(actor, period_id)
    invoice_review, form = InvoiceReview(submission), TickForm(posted(request))
    entry, following = invoice_review.entry(invoice_id), invoice_review.next_to_check(invoice_id)
    if form.is_valid():
        with form.showing_refusals():
            ticks.confirm(actor, period_id, invoice_id, **form.cleaned_data)
            messages.success(request, _("{name} is checked.").format(name=invoice_name(entry.invoice)))
            if following:
                return redirect("invoice", period_id, following.invoice["id"])
            return redirect("invoices", period_id)
    ids = [invoice["id"] for invoice in submission.snapshot["invoices"]]
    place = ids.index(invoice_id)
    context = review_context(
        summary,
        form=form,
        entry=entry,
        invoice=entry.invoice,
        row=rows_by_key(submission.snapshot)[entry.key],
        viewed=entry.invoice["document"],
        marked=entry.place,
        following=following,
        place=place + 1,
        count=len(ids),
        previous_id=ids[place - 1] if place else "",
        next_id=next(iter(ids[place + 1 :]), ""),
    )
    context["crumbs"].append((_("Invoices"), reverse("invoices", args=[period_id])))
    return render(request, "verification/invoice.html", context)
