"""Confirming the answers that still hold from the days before."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from accounts.acting import FORM, page
from accounts.models import Membership
from common import formats
from common.forms import SeenForm, posted
from monitoring.access import own_period
from monitoring.periods.answer_set import answer_set_for
from monitoring.views.pages import period_context
from monitoring.workflow import standing_answers
from monitoring.workflow.summary import summary_of
from phrases import _, ngettext


@page(FORM)
def confirm(request: HttpRequest, actor: Membership, period_id: UUID, vintage: str) -> HttpResponse:
    period = own_period(actor, period_id)
    answer_set = answer_set_for(period, vintage)
    offers = standing_answers.offers(answer_set) if period.is_editable else []
    if not offers or (before := standing_answers.answer_set_before(answer_set)) is None:
        messages.info(request, _("No earlier answer is left to confirm."))
        return redirect(period)
    seen, ticked = standing_answers.token(offers), request.POST.getlist("holds")
    form = SeenForm(posted(request), initial={"seen": seen})
    if form.is_valid():
        with form.showing_refusals():
            standing_answers.confirm(actor, period_id, vintage, ticked, seen=form.cleaned_data["seen"])
            messages.success(
                request,
                ngettext("{number} answer confirmed.", "{number} answers confirmed.", len(ticked)).format(
                    number=formats.number(len(ticked))
                ),
            )
            return redirect(period)
        form.renew(seen=seen)
    context = period_context(
        summary_of(actor, period_id),
        form=form,
        offers=offers,
        ticked=ticked if form.is_bound else [offer.row["key"] for offer in offers if not offer.was_doubted],
        span=answer_set.span,
        before=before.span,
    )
    return render(request, "monitoring/standing_answers.html", context)
