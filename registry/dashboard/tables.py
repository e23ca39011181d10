"""The columns and filters that several lists of projects and issuances share."""

import re
from collections import Counter
from collections.abc import Callable, Mapping

from django.db.models import Exists, OuterRef, Q, QuerySet

from calc.rulebooks import RULEBOOKS
from common import formats
from common.lists import Filter, ListColumn, ListTable
from methodologies.models import Methodology
from phrases import _, joined
from projects.models import Project
from projects.states import STATES
from registry.access import public_projects
from registry.credits.in_question import marked
from registry.methodology_names import named
from registry.models import Block, Issuance

STATE_CHOICES = [(state, state) for state in STATES]
# A project with no published methodology is listed and counted by its rulebook.
BY_RULEBOOK = {
    book.id: _("Another, with {rulebook}").format(rulebook=book.name) for book in RULEBOOKS.values()
}


def methodologies_in(projects: QuerySet[Project]) -> dict[str, str]:
    """Each one's name, by the key that `by_methodology` takes."""
    used = Methodology.objects.filter(Exists(projects.filter(methodology=OuterRef("id"))))
    published = named(used.values_list("id", flat=True))
    return {str(key): one.marked_name for key, one in published.items()} | BY_RULEBOOK


def by_methodology(names: Mapping[str, str], via: str = "") -> Filter:
    def condition(key: str) -> Q:
        if key in RULEBOOKS:
            return Q((f"{via}methodology", None), (f"{via}rulebook", key))
        return Q((f"{via}methodology", key))

    return Filter("methodology", _("Methodology"), list(names.items()), condition)


def by_reference(field: str) -> Callable[[str], Q]:
    """Finds a project by the number in its reference, or in that of anything in it."""

    def condition(word: str) -> Q:
        found = re.search(r"(?:^|-)P-?(\d{1,9})\b", word, re.I | re.A)
        return Q(**{field: int(found[1])}) if found else Q(pk__in=[])

    return condition


def _serials(issuance: Issuance) -> str:
    if issuance.outside:
        return issuance.outside.reference
    blocks = issuance.blocks.all()
    return "; ".join(f"{block.serials}{' (cancelled)' * block.is_cancellation}" for block in blocks)


def _standing(issuance: Issuance) -> str:
    fallen = [] if issuance.report.is_live else [_("Its report no longer stands.")]
    return joined(" ", fallen + [_("These credits are in question.")] * issuance.is_in_question)


def _shares(issuance: Issuance) -> str:
    """Under a filter by vintage, its total could be taken for that vintage's."""
    shares: Counter[str] = Counter()
    for block in issuance.blocks.all():
        shares[block.vintage] += block.change
    each = (
        _("{credits} of {vintage}").format(credits=formats.number(credits), vintage=vintage)
        for vintage, credits in shares.items()
    )
    return ", ".join(each) if len(shares) > 1 else ""


def issuance_table(link: Callable[[Issuance], str], *, is_hosted: bool) -> ListTable:
    vintages = Block.objects.order_by("-vintage").values_list("vintage", flat=True).distinct()
    return ListTable(
        "issuance",
        [
            ListColumn(_("Issuance"), lambda i: i.reference, "period__project__serial", link=link),
            ListColumn(
                _("Project"),
                lambda i: i.period.project.title,
                "period__project__title",
                hint=lambda i: i.period.project.owner.name,
            ),
            ListColumn(_("Entity"), lambda i: i.period.project.owner.name, is_for_export=True),
            ListColumn(_("First day"), lambda i: i.report.submission.start, is_for_export=True),
            ListColumn(_("Last day"), lambda i: i.report.submission.end, is_for_export=True),
            ListColumn(_("Verifier"), lambda i: i.report.submission.engagement.acva.name, is_for_export=True),
            ListColumn(_("Report"), lambda i: i.report.reference, is_for_export=True),
            ListColumn(_("Report's status"), lambda i: i.report.get_status_display(), is_for_export=True),
            ListColumn(
                _("Vintage"),
                lambda i: ", ".join(dict.fromkeys(block.vintage for block in i.blocks.all())),
                hint=_shares,
            ),
            ListColumn(_("Issued"), lambda i: i.issued, "issued", is_number=True),
            ListColumn(_("Cancelled"), lambda i: i.cancelled, "cancelled", is_number=True),
            ListColumn(
                _("Outside reference") if is_hosted else _("Serials"),
                _serials,
                hint=_standing,
            ),
            ListColumn(
                _("In question"), lambda i: _("Yes") if i.is_in_question else _("No"), is_for_export=True
            ),
            ListColumn(_("Date"), lambda i: i.issued_on, "issued_on"),
        ],
        order=["-issued_on", "-created_at"],
        search=[
            "period__project__title",
            "period__project__owner__name",
            "outside__reference",
            by_reference("period__project__serial"),
        ],
        search_help=_("Project, entity or reference"),
        empty=_("No credits have been issued yet. The registry issues them on an accepted report."),
        filters=[
            Filter(
                "vintage",
                _("Vintage"),
                [(vintage, vintage) for vintage in vintages],
                lambda vintage: Q(id__in=Block.objects.filter(vintage=vintage).values("issuance")),
            ),
            Filter("state", _("State"), STATE_CHOICES, "period__project__state"),
            by_methodology(methodologies_in(public_projects()), "period__project__"),
        ],
        present=marked,
    )
