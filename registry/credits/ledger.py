"""What a period's accepted report entitles it to, against what it already holds."""

from collections import Counter
from dataclasses import dataclass

from monitoring.models import Period, Status
from phrases import _
from reference.models import SchemeSettings
from reference.selectors import scheme_settings
from registry.credits.deadline import why_too_late
from registry.models import Block
from verification.models import POSITIVE, Report


@dataclass(frozen=True)
class VintageBalance:
    vintage: str
    entitled: int
    held: int

    @property
    def difference(self) -> int:
        return self.entitled - self.held


@dataclass(frozen=True)
class CreditStatement:
    report: Report
    scheme: SchemeSettings  # the version that decides it
    bar: str  # why the report entitles the period to nothing
    lines: list[VintageBalance]
    is_correction: bool

    @property
    def to_issue(self) -> dict[str, int]:
        return {line.vintage: line.difference for line in self.lines if line.difference > 0}

    @property
    def to_cancel(self) -> dict[str, int]:
        return {line.vintage: -line.difference for line in self.lines if line.difference < 0}

    @property
    def issued(self) -> int:
        return sum(self.to_issue.values())

    @property
    def cancelled(self) -> int:
        return sum(self.to_cancel.values())

    @property
    def is_due(self) -> bool:
        """A correction is settled even when nothing changes, so that the credits rest on its report."""
        return self.is_correction or bool(self.to_issue)


def why_barred(report: Report, scheme: SchemeSettings) -> str:
    project, opinion = report.period.project, report.get_opinion_display().lower()
    if report.opinion not in POSITIVE:
        return _("The report's opinion ({opinion}) certifies nothing.").format(opinion=opinion)
    if report.opinion not in scheme.issuing_opinions:
        return _(
            "Under this registry's settings, the report's opinion ({opinion}) cannot lead to issuance."
        ).format(opinion=opinion)
    if project.rulebook not in scheme.issuing_rulebooks:
        return _("Under this registry's settings, {rulebook_name} cannot lead to issuance.").format(
            rulebook_name=project.rulebook_name
        )
    return ""


def statement(period: Period) -> CreditStatement | None:
    """None unless the period's report is accepted, and not yet issued on."""
    if period.status != Status.ACCEPTED:
        return None
    report = period.reports.select_related("run__outcome").get(status=Report.Status.SIGNED)
    last = period.issuances.select_related("scheme").last()
    # A setting that has changed since must not turn a small correction into a cancellation of everything.
    versions = [scheme_settings(), *([last.scheme] if last else [])]
    scheme = next((version for version in versions if not why_barred(report, version)), versions[-1])
    # Lateness cancels nothing that was issued in time. `issuance` holds back a correction that is late.
    bar = why_barred(report, scheme) or ("" if last else why_too_late(report, scheme))
    certified = dict(report.run.outcome.vintages.values_list("vintage", "credits"))
    held: Counter[str] = Counter()
    for block in Block.objects.filter(issuance__period=period):
        held[block.vintage] += block.change
    lines = [
        VintageBalance(vintage, 0 if bar else certified.get(vintage, 0), held[vintage])
        for vintage in sorted({*certified, *held})
    ]
    return CreditStatement(report, scheme, bar, lines, is_correction=last is not None)


def note_what_is_due(period: Period) -> None:
    found = statement(period)
    period.awaits_issuance = found is not None and found.is_due
    period.save(update_fields=["awaits_issuance"])
