"""What a renewal of the crediting period states."""

from datetime import date
from typing import Any
from uuid import UUID

from dateutil.relativedelta import relativedelta

from common import formats
from common.forms import DayField, LongTextField
from phrases import _
from projects.forms.particulars import DesignForm, EstimatesForm
from projects.revisions.renewing import RenewalTerms
from reference.selectors import scheme_settings
from reference.vintages import crediting_years


class RenewalFields(DesignForm):
    end = DayField(label=_("Last day of the new crediting period"))
    reason = LongTextField(
        label=_("What has changed since the last validation?"),
        help_text=_("Optional. The registry reads this, and both reports print it."),
        required=False,
    )
    field_order = ["end"]


class RenewalForm(RenewalFields, EstimatesForm):
    """It asks for the years of the longest period allowed, and keeps those up to the last day given."""

    def __init__(self, *args: Any, start: date, **kwargs: Any) -> None:
        latest = start + relativedelta(years=scheme_settings().renewable_crediting_years, days=-1)
        super().__init__(*args, years=crediting_years(start, latest), **kwargs)
        self.start = start
        self.initial.setdefault("end", latest)
        self.fields["end"].help_text = _(
            "It starts on {start}, and can run to {latest} at the latest."
        ).format(start=formats.day(start), latest=formats.day(latest))
        self.fields["document"].label = _("Revalidated design document (PDD)")
        for name in self.years:
            self.fields[name].label = _("Estimated reductions. {year}").format(year=self.fields[name].label)
        self.fields["year_1"].help_text = _(
            "As the new design document states them. A year left blank repeats the one above. Years after "
            "the last day are left out."
        )

    def terms(self, document_id: UUID) -> RenewalTerms:
        given = self.cleaned_data
        return RenewalTerms(
            document_id=document_id,
            tonnes=self.tonnes()[: len(crediting_years(self.start, given["end"]))],
            **{name: given[name] for name in ("end", "version", "validator", "validated_on", "reason")},
        )
