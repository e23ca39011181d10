"""Forms for joining an instance or an organisation."""

from typing import Any

from django import forms

from accounts.forms.fields import AddressField, LineField, NewPasswordForm
from accounts.forms.identity import NameForm
from accounts.models import ROLES, Kind, Organisation, Role
from accounts.organisations.people import projects_of
from common.forms import Form, LongTextField, SeenForm
from phrases import _, joined

KINDS = {
    Kind.ENTITY: _("A non-obligated entity: we run projects that earn credits"),
    Kind.ACVA: _("A verification agency (ACVA): we verify projects"),
}
DUTIES = {
    Role.ADMIN: _("invites and removes people, and sets their roles"),
    Role.PREPARER: _("enters data and evidence, and answers findings"),
    Role.SIGNATORY: _("makes the declaration, and submits"),
    Role.LEAD_VERIFIER: _("leads a team, and signs the report"),
    Role.VERIFIER: _("checks parameters, and raises findings"),
    Role.TECHNICAL_REVIEWER: _("reviews a report from outside its team, and signs it"),
}


class ApplicationForm(Form):
    kind = forms.ChoiceField(label=_("What is your organisation?"), widget=forms.RadioSelect)
    organisation = LineField(
        label=_("Organisation's name"), help_text=_("Its full legal name."), autocomplete="organization"
    )
    particulars = LongTextField(
        label=_("How can the registry check it?"),
        help_text=_("Optional. For example its CIN or GSTIN, its address, and a telephone number."),
        required=False,
    )

    def __init__(self, *args: Any, kinds: list[Kind], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["kind"].choices = [(kind, KINDS[kind]) for kind in kinds]  # type: ignore[attr-defined]
        if len(kinds) == 1:
            self.fields["kind"].initial = kinds[0]


class PersonForm(NameForm):
    email = AddressField(label=_("Your email address"), help_text=_("You will sign in with it."))


class SignUpForm(PersonForm, ApplicationForm):
    pass


class UnconfirmedSignUpForm(NewPasswordForm, SignUpForm):
    pass


class NewcomerForm(NewPasswordForm, NameForm):
    pass


class InstanceForm(Form):
    use = forms.ChoiceField(
        label=_("Who runs this instance?"),
        choices=[
            ("registry", _("The registry: it registers projects and issues credits here")),
            ("hosted", _("An ACVA, for its own clients: the official registry is another system")),
        ],
        help_text=_("This cannot be changed later."),
        widget=forms.RadioSelect,
    )
    organisation = LineField(label=_("Organisation's name"), help_text=_("The registry's, or the ACVA's."))
    outside_registry = LineField(
        label=_("Name of the official registry"),
        help_text=_("For an ACVA only. Your admins will record that registry's decisions here."),
        required=False,
    )

    def clean_outside_registry(self) -> str:
        use, name = self.cleaned_data.get("use"), str(self.cleaned_data["outside_registry"])
        if use == "hosted" and not name:
            raise forms.ValidationError(_("Name the registry that registers your clients' projects."))
        if use == "registry" and name:
            raise forms.ValidationError(_("Leave this empty, or say that an ACVA runs this instance."))
        return name


class FirstAdminForm(NewPasswordForm, PersonForm, InstanceForm):
    pass


class AccessForm(Form):
    def __init__(self, *args: Any, organisation: Organisation, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        is_registry = organisation.kind == Kind.REGISTRY
        self.fields["roles"] = forms.MultipleChoiceField(
            label=_("Roles"),
            choices=[
                (
                    role,
                    joined(
                        ": ",
                        (role.label, _("does all that the registry does") if is_registry else DUTIES[role]),
                    ),
                )
                for role in ROLES[organisation.kind]
            ],
            help_text=""
            if is_registry
            else _("Tick all that apply. Anyone who signs needs an authenticator app."),
            initial=[Role.ADMIN] if is_registry else [],
            widget=forms.CheckboxSelectMultiple,
            error_messages={"required": _("Tick at least one.")},
        )
        if organisation.kind == Kind.ENTITY:
            self._ask_which_projects(projects_of(organisation))

    def _ask_which_projects(self, titles: dict[str, str]) -> None:
        self.fields["reach"] = forms.ChoiceField(
            label=_("Which projects can they see?"),
            choices=[
                ("all", _("All, now and in future")),
                ("named", _("Only named projects, as for a consultant")),
            ],
            initial="all",
            widget=forms.RadioSelect,
        )
        if titles:
            self.fields["only_projects"] = forms.MultipleChoiceField(
                label=_("Named projects"),
                choices=list(titles.items()),
                required=False,
                widget=forms.CheckboxSelectMultiple,
            )

    def clean_only_projects(self) -> list[str]:
        named: list[str] = self.cleaned_data["only_projects"]
        if named and self.cleaned_data.get("reach") == "all":
            raise forms.ValidationError(_("Untick these, or choose “Only named projects” above."))
        return named

    def access(self) -> dict[str, Any]:
        given = self.cleaned_data
        named = given.get("only_projects", []) if given.get("reach") == "named" else None
        return {"roles": given["roles"], "only_projects": named}


class InviteForm(AccessForm):
    email = AddressField(label=_("Their email address"), autocomplete="off")


class MemberForm(AccessForm, SeenForm):
    pass
