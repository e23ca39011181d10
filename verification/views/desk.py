"""The submitted parameters, as a list and one at a time."""

from datetime import date
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone

from accounts.acting import FORM, page
from accounts.models import Membership
from calc.questions.model import Kind
from common import formats
from common.forms import Form, posted
from evidence.store import UNKNOWN_TYPE
from monitoring import lifecycle
from monitoring.cases import tree_of
from monitoring.charts import Axis, days_chart, timeline
from monitoring.coverage import coverages
from monitoring.models import VintageResult
from monitoring.sight import Sight, sight_of
from monitoring.tracing import Trace
from monitoring.views.pages import period_context
from projects.rows import Row
from verification import verdicts
from verification.forms import ReplyForm, VerdictForm
from verification.models import Verdict
from verification.review import STATES, Review


@page(FORM)
def parameters(request: HttpRequest, actor: Membership, period_id: UUID) -> HttpResponse:
    sight = sight_of(actor, period_id)
    review, form = Review(sight.submitted()), Form(posted(request))
    if form.is_valid():
        ticked = dict(value.partition(" ")[::2] for value in request.POST.getlist("parameter"))
        with form.showing_refusals():
            verdicts.judge(actor, period_id, ticked, Verdict.Outcome.APPROVED)
            messages.success(request, f"{formats.count(len(ticked), 'parameter')} approved.")
            return redirect(request.path)
    state = request.GET.get("state", "")
    context = period_context(
        sight,
        tab="parameters",
        form=form,
        review=review,
        state=state if state in STATES else "",
        standings=[
            standing for standing in review.standings if state not in STATES or standing.state == state
        ],
        may_judge=verdicts.may_judge(actor, sight.period),
        moves={transition.name for transition in lifecycle.open_to(actor, sight.period)},
    )
    return render(request, "verification/parameters.html", context)


def _metering(sight: Sight, row: Row) -> dict[str, Any]:
    if row["kind"] != Kind.METERED:
        return {}
    snapshot = sight.submitted().snapshot
    stored = VintageResult.objects.filter(outcome__run=sight.run, vintage=row["vintage"]).first()
    trace = Trace(stored, snapshot) if stored else None
    vintage = next(vintage for vintage in snapshot["vintages"] if vintage["label"] == row["vintage"])
    axis = Axis(date.fromisoformat(vintage["start"]), date.fromisoformat(vintage["end"]))
    meters = coverages(next(node for node in tree_of(snapshot).walk() if node.id == row["item"]))
    return {
        "counted": trace and trace.counted(row["key"]),
        "chart": days_chart(row["value"]["readings"], axis, trace.fills(row["key"]) if trace else (), meters),
        "meters": [
            (meter, timeline(meter, (axis.start, axis.end), timezone.localdate())) for meter in meters
        ],
    }


def _after_verdict(request: HttpRequest, sight: Sight, key: str, outcome: str) -> HttpResponse:
    review = Review(sight.submitted())
    messages.success(request, f"{review.standing(key).row['label']}: {outcome}.")
    if outcome == Verdict.Outcome.DOUBTED:
        return redirect(request.path)
    following = review.next_unchecked(key)
    if following is None:
        return redirect("parameters", sight.period.id)
    return redirect("parameter", sight.period.id, following.row["key"])


@page(FORM)
def parameter(request: HttpRequest, actor: Membership, period_id: UUID, key: str) -> HttpResponse:
    sight = sight_of(actor, period_id)
    review, period = Review(sight.submitted()), sight.period
    standing = review.standing(key)
    form = (ReplyForm if sight.is_owner else VerdictForm)(posted(request), initial={"seen": standing.seen})
    if form.is_valid():
        text, outcome = form.cleaned_data["text"], request.POST.get("outcome", "")
        with form.showing_refusals():
            if sight.is_owner:
                verdicts.reply(actor, period_id, key, text)
                messages.success(request, "Your reply is sent.")
                return redirect(request.path)
            verdicts.judge(actor, period_id, {key: form.cleaned_data["seen"]}, outcome, text)
            return _after_verdict(request, sight, key, outcome)
        form.renew(seen=standing.seen)
    row, result = standing.row, sight.run.result if sight.run else None
    # A paper says more at a glance than a meter's file does.
    papers = sorted(row["evidence"], key=lambda document: document["media_type"] == UNKNOWN_TYPE)
    context = period_context(
        sight,
        form=form,
        standing=standing,
        row=row,
        **_metering(sight, row),
        before=review.before(standing),
        following=review.next_unchecked(key),
        checks=[check for check in result.checks if check["key"] == key] if result else [],
        viewed=next(iter(papers), None),
        may_judge=verdicts.may_judge(actor, period),
        may_reply=sight.is_owner and standing.verdicts and period.status in verdicts.OPEN_TO_REPLIES,
    )
    context["crumbs"].append(("Parameters", reverse("parameters", args=[period_id])))
    return render(request, "verification/parameter.html", context)
