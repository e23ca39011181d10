from collections.abc import Mapping, Sequence
from typing import Any

from django import forms

from accounts.forms.identity import PasswordForm
from accounts.models import Membership
from common.forms import Form, LongTextField, SeenForm
from monitoring.checks.methodology import TO_BE_EXPLAINED
from phrases import _
from projects.forms.particulars import people


class ReportForm(SeenForm):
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
                label=_("How did you check this?")
                if check["code"] in TO_BE_EXPLAINED
                else _("Why does this blocking check not bar your opinion?"),
                help_text=f"{check['where']}. {check['message']}".lstrip(". "),
            )
        self.fields["reviewer"] = forms.TypedChoiceField(
            label=_("Technical reviewer"),
            help_text=_("Someone who took no part in this verification."),
            widget=forms.RadioSelect,
            initial=str(reviewers[0].id) if len(reviewers) == 1 else None,
            **people(reviewers),
        )

    def arguments(self) -> dict[str, Any]:
        given = dict(self.cleaned_data)
        reasons = [given.pop(name) for name in self.reason_names]
        return {**given, "reasons": reasons}


class SigningForm(PasswordForm, SeenForm):
    has_read = forms.BooleanField(
        label=_("I have read this PDF, and sign it as it stands"),
        error_messages={"required": _("Tick this to sign.")},
    )
    signed = forms.FileField(label=_("The PDF, signed with your own key"), required=False)
    field_order = ["signed", "has_read", "password"]

    def __init__(self, *args: Any, has_own_certificate: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not has_own_certificate:
            del self.fields["signed"]


class CertificateForm(PasswordForm):
    certificate = forms.FileField(
        label=_("Your public certificate"),
        help_text=_("A .cer, .crt, .pem or .p7b file, exported from your token. Never the private key."),
    )
    field_order = ["certificate"]


class ReasonForm(Form):
    reason = LongTextField(
        label=_("Why?"), rows=4, help_text=_("The other side and the registry can read it.")
    )
