"""The registry's list of organisations, each one's page, and the decision on a sign-up."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db.models import Case, Exists, OuterRef, Prefetch, Q, QuerySet, Subquery, Value, When
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone

from accounts import mail
from accounts.acting import FORM, READ, page
from accounts.forms.registry import RefusalForm
from accounts.models import Accreditation, Kind, Membership, Organisation, Role, Sector
from accounts.organisations import signup
from accounts.services import current_accreditations, require
from accounts.sign_in.personal import with_confirmed_address
from accounts.views.pages import form_page
from common.errors import find
from common.forms import SeenForm, posted
from common.lists import Filter, ListColumn, ListTable, list_page
from phrases import _, joined

# Each with its name and its tag.
STANDINGS = {
    "pending": (_("Awaiting approval"), "submitted"),
    "refused": (_("Refused"), "returned"),
    "approved": (_("Approved"), "approved"),
    "accredited": (_("Accredited"), "approved"),
    "unaccredited": (_("Not accredited"), "warning"),
    "suspended": (_("Suspended"), "blocking"),
}


def _described(organisations: QuerySet[Organisation], *, with_members: bool = True) -> QuerySet[Any]:
    current = current_accreditations().filter(acva=OuterRef("id")).order_by("-valid_to")
    standing = Case(
        When(~Q(status=Organisation.Status.APPROVED) | Q(kind=Kind.ENTITY), then="status"),
        When(suspended_at__isnull=False, then=Value("suspended")),
        When(Exists(current), then=Value("accredited")),
        default=Value("unaccredited"),
    )
    members = Membership.objects.filter(ended_at=None).select_related("user").order_by("created_at")
    return organisations.annotate(
        standing=standing, until=Subquery(current.values("valid_to")[:1])
    ).prefetch_related(
        *([Prefetch("memberships", members, to_attr="members")] if with_members else []),
        Prefetch("accreditations", current_accreditations(), to_attr="current"),
    )


def _admins(organisation: Any) -> list[Membership]:
    return [member for member in organisation.members if Role.ADMIN in member.roles]


def _sectors(organisation: Any) -> str:
    held = {sector for one in organisation.current for sector in one.sectors}
    whole = {sector for one in organisation.current if not one.is_limited for sector in one.sectors}
    return joined(", ", [s if s in whole else _("{sector} (limited)").format(sector=s) for s in sorted(held)])


def _accredited_in(sector: str) -> Q:
    return Q(id__in=[one.acva_id for one in current_accreditations() if sector in one.sectors])


def _table() -> ListTable:
    return ListTable(
        noun="organisation",
        columns=[
            ListColumn(_("Name"), lambda o: o.name, "name", link=lambda o: o.get_absolute_url()),
            ListColumn(_("Kind"), lambda o: o.get_kind_display(), "kind"),
            ListColumn(
                _("Status"),
                lambda o: STANDINGS[o.standing][0],
                "standing",
                tag=lambda o: STANDINGS[o.standing][1],
            ),
            ListColumn(_("Sectors"), _sectors),
            ListColumn(_("Accredited until"), lambda o: o.until, "until"),
            ListColumn(_("Signed up"), lambda o: timezone.localdate(o.created_at), "created_at"),
            ListColumn(
                _("Accreditation"), lambda o: ", ".join(a.number for a in o.current), is_for_export=True
            ),
            ListColumn(_("Name in CAD Trust"), lambda o: o.cad_trust_name, is_for_export=True),
            ListColumn(
                _("Admins"), lambda o: ", ".join(m.user.email for m in _admins(o)), is_for_export=True
            ),
        ],
        order=["-is_pending", "name"],
        search=["name", "particulars", "cad_trust_name"],
        search_help=_("Name, or particulars such as a CIN"),
        empty=_("No organisation has signed up yet."),
        filters=[
            Filter(
                "kind", _("Kind"), [(kind.value, kind.label) for kind in (Kind.ENTITY, Kind.ACVA)], "kind"
            ),
            Filter("status", _("Status"), [(key, name) for key, (name, _) in STANDINGS.items()], "standing"),
            Filter("sector", _("Sector"), Sector.choices, _accredited_in),
        ],
    )


@page(READ)
def listing(request: HttpRequest, actor: Membership) -> HttpResponse:
    require(actor, Kind.REGISTRY, Role.ADMIN, to=_("list organisations"))
    is_export = request.GET.get("format") == "csv"
    everyone = _described(signup.organisations_visible_to(actor), with_members=is_export)
    return list_page(
        request,
        _table(),
        everyone.annotate(is_pending=Q(status=Organisation.Status.PENDING)),
        title=_("Organisations"),
        intro=_("An organisation signs up at {link}").format(link=mail.link(reverse("account_signup"))),
    )


def _crumbs() -> list[tuple[str, str]]:
    return [(_("Home"), reverse("home")), (_("Organisations"), reverse("organisations"))]


def way_back(organisation: Organisation) -> dict[str, Any]:
    url = organisation.get_absolute_url()
    return {"back": url, "crumbs": [*_crumbs(), (organisation.name, url)]}


def _state_of(accreditation: Accreditation) -> tuple[str, str]:
    today = timezone.localdate()
    if accreditation.valid_to < today:
        return _("Lapsed"), ""
    if accreditation.acva.suspended_at:
        return STANDINGS["suspended"]
    return (_("Not begun"), "submitted") if accreditation.valid_from > today else (_("In force"), "approved")


@page(READ)
def detail(request: HttpRequest, actor: Membership, organisation_id: UUID) -> HttpResponse:
    organisation = find(_described(signup.organisations_visible_to(actor)), id=organisation_id)
    is_registry, admins = actor.holds(Kind.REGISTRY), _admins(organisation)
    confirmed = with_confirmed_address(admin.user for admin in admins)
    namesakes = signup.organisations_visible_to(actor).filter(name__iexact=organisation.name)
    context = {
        "organisation": organisation,
        "standing": STANDINGS[organisation.standing],
        "is_registry": is_registry,
        "admins": [(admin.user, admin.user_id in confirmed) for admin in admins],
        "accreditations": [
            (one, _state_of(one)) for one in organisation.accreditations.order_by("-valid_to")
        ],
        "namesakes": namesakes.exclude(id=organisation.id).exclude(status=Organisation.Status.REFUSED),
        "seen": signup.application_token(organisation),
        "crumbs": _crumbs() if is_registry else _crumbs()[:1],
    }
    return render(request, "accounts/organisation.html", context)


@page(FORM)
def approve(request: HttpRequest, actor: Membership, organisation_id: UUID) -> HttpResponse:
    applicant = signup.for_the_registry(actor, organisation_id, to=_("decide on a sign-up"))
    seen = signup.application_token(applicant)
    form = SeenForm(posted(request), initial={"seen": seen})
    if form.is_valid():
        with form.showing_refusals():
            signup.approve(actor, organisation_id, **form.cleaned_data)
            messages.success(request, _("{applicant} is approved.").format(applicant=applicant))
            return redirect(applicant)
        form.renew(seen=seen)
    intro = f"{applicant.get_kind_display()}. {applicant.particulars}"
    return form_page(
        request,
        form,
        _("Approve {applicant}").format(applicant=applicant),
        intro=intro,
        button=_("Approve"),
        **way_back(applicant),
    )


@page(FORM)
def refuse(request: HttpRequest, actor: Membership, organisation_id: UUID) -> HttpResponse:
    applicant = signup.for_the_registry(actor, organisation_id, to=_("decide on a sign-up"))
    seen = signup.application_token(applicant)
    form = RefusalForm(posted(request), initial={"seen": seen})
    if form.is_valid():
        with form.showing_refusals():
            signup.refuse(actor, organisation_id, **form.cleaned_data)
            messages.success(request, _("The sign-up of {applicant} is refused.").format(applicant=applicant))
            return redirect(applicant)
        form.renew(seen=seen)
    return form_page(
        request, form, _("Refuse the sign-up"), caption=applicant, is_destructive=True, **way_back(applicant)
    )
