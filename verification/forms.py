from collections.abc import Mapping, Sequence
from typing import Any

from django import forms

from accounts.models import Membership
from common.forms import Form, LongTextField, SeenForm
from projects.forms import people


class VerdictForm(SeenForm):
    text = LongTextField(
        label="Your remark",
        required=False,
        help_text="How you checked it, or what is wrong. The entity and the registry can read it, "
        "and the report prints it.",
    )


class ReplyForm(Form):
    text = LongTextField(
        label="Your reply", help_text="The verifier sees it at once, and the report prints it."
    )


class ReportForm(SeenForm):
    work_done = LongTextField(
        label="How the verification was done",
        help_text="The desk review, site visits and interviews, and what you cross-checked.",
        rows=5,
    )
    conclusion = LongTextField(
        label="Your conclusion", help_text="In your own words. The report adds the figures."
    )

    def __init__(
        self,
        *args: Any,
        reviewers: Sequence[Membership],
        blocking: Sequence[Mapping[str, str]],
        **kwargs: Any,
    ) -> None:
        super().__init__(*args, **kwargs)
        self.reason_names = [f"reason_{number}" for number in range(len(blocking))]
        for name, check in zip(self.reason_names, blocking, strict=True):
            self.fields[name] = LongTextField(
                label="Why does this blocking check not bar your opinion?",
                help_text=f"{check['where']}. {check['message']}".lstrip(". "),
            )
        self.fields["reviewer"] = forms.TypedChoiceField(
            label="Technical reviewer",
            help_text="Someone who took no part in this verification.",
            widget=forms.RadioSelect,
            initial=str(reviewers[0].id) if len(reviewers) == 1 else None,
            **people(reviewers),
        )

    def arguments(self) -> dict[str, Any]:
        given = dict(self.cleaned_data)
        reasons = [given.pop(name) for name in self.reason_names]
        return {**given, "reasons": reasons}
