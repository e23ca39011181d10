from typing import NamedTuple

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.db.models.functions import Lower
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import salted_hmac

from common.models import Record
from phrases import _, joined


class User(Record, AbstractBaseUser):
    email = models.EmailField(unique=True)
    name = models.CharField(max_length=200)
    is_active = models.BooleanField(default=True)
    is_demo = models.BooleanField(default=False, help_text="It needs no authenticator.")
    sign_outs = models.PositiveIntegerField(default=0, help_text="Raising it ends every session.")
    groups_in_lakhs = models.BooleanField(default=False, help_text="Pages show 12,34,567.")

    USERNAME_FIELD = "email"
    objects = BaseUserManager()

    class Meta:
        constraints = [models.UniqueConstraint(Lower("email"), name="one_user_per_email")]

    def __str__(self) -> str:
        return self.name

    def get_session_auth_hash(self) -> str:
        of_password = super().get_session_auth_hash()
        if not self.sign_outs:
            return of_password
        return salted_hmac("sign-outs", f"{of_password} {self.sign_outs}", algorithm="sha256").hexdigest()


class Kind(models.TextChoices):
    ENTITY = "entity", _("Non-obligated entity")
    ACVA = "acva", _("Verification agency (ACVA)")
    REGISTRY = "registry", _("Registry")


class Role(models.TextChoices):
    ADMIN = "admin", _("Admin")
    PREPARER = "preparer", _("Preparer")
    SIGNATORY = "signatory", _("Signatory")
    LEAD_VERIFIER = "lead_verifier", _("Lead verifier")
    VERIFIER = "verifier", _("Verifier")
    TECHNICAL_REVIEWER = "technical_reviewer", _("Technical reviewer")


ROLES: dict[str, tuple[Role, ...]] = {
    Kind.ENTITY: (Role.ADMIN, Role.PREPARER, Role.SIGNATORY),
    Kind.ACVA: (Role.ADMIN, Role.LEAD_VERIFIER, Role.VERIFIER, Role.TECHNICAL_REVIEWER),
    Kind.REGISTRY: (Role.ADMIN,),
}


class Organisation(Record):
    class Status(models.TextChoices):
        PENDING = "pending", _("Awaiting approval")
        APPROVED = "approved", _("Approved")
        REFUSED = "refused", _("Refused")

    kind = models.CharField(max_length=10, choices=Kind)
    name = models.CharField(max_length=200)
    cad_trust_name = models.CharField(max_length=255, blank=True, default="")
    # Of a registry that only records another system's decisions: that system, and the ACVA that does it.
    outside_registry = models.CharField(max_length=200, blank=True, default="")
    host = models.OneToOneField("self", models.PROTECT, null=True, related_name="hosted_registry")

    status = models.CharField(max_length=10, choices=Status, default=Status.APPROVED)
    status_since = models.DateTimeField(default=timezone.now)
    particulars = models.TextField(blank=True, default="", help_text="For the registry to check it by.")
    refused_because = models.TextField(blank=True, default="")
    # Of the agency, not of one accreditation, so that a renewal does not lift it.
    suspended_at = models.DateTimeField(null=True)
    suspended_because = models.TextField(blank=True, default="")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("organisation", args=[self.id])

    @property
    def is_approved(self) -> bool:
        return self.status == Organisation.Status.APPROVED


class Sector(models.TextChoices):
    """By which agencies are accredited. The digits are those in a methodology's code, as in BM WA03.002."""

    ENERGY = "01", _("Energy")
    INDUSTRIES = "02", _("Industries")
    WASTE = "03", _("Waste")
    AGRICULTURE = "04", _("Agriculture")
    FORESTRY = "05", _("Forestry")


class CdmScope(models.TextChoices):
    """The CDM's sectoral scopes, by which accreditations were recorded before there were sectors."""

    ENERGY_INDUSTRIES = "1", _("Energy industries")
    ENERGY_DISTRIBUTION = "2", _("Energy distribution")
    ENERGY_DEMAND = "3", _("Energy demand")
    MANUFACTURING = "4", _("Manufacturing industries")


def every_scope() -> list[str]:
    """A released migration names this function."""
    return list(CdmScope.values)


def _numbered(choices: type[models.TextChoices], held: list[str]) -> str:
    return joined(", ", [f"{one.value} (" + one.label.lower() + ")" for one in choices if one in held])


class Coverage(NamedTuple):
    """What an accreditation must cover for its agency to verify a project."""

    sector: Sector
    cdm_scope: CdmScope | None = None  # None for a kind of project that no scope covered


class Accreditation(Record):
    acva = models.ForeignKey(Organisation, models.PROTECT, related_name="accreditations")
    number = models.CharField(max_length=60)
    valid_from = models.DateField()
    valid_to = models.DateField()
    sectors = models.JSONField(default=list)
    cdm_scopes = models.JSONField(default=list, help_text="Those that its sectors were carried over from.")
    is_limited = models.BooleanField(default=False, help_text="To the kinds of project in those scopes.")
    granted_by = models.CharField(max_length=200, blank=True, default="", help_text="If not this registry.")

    @property
    def has_some_scopes(self) -> bool:
        """Scopes do not map to sectors one to one, so only all four together gave whole sectors."""
        return bool(self.cdm_scopes) and set(self.cdm_scopes) != set(CdmScope.values)

    def covers(self, needed: Coverage) -> bool:
        return needed.sector in self.sectors and (not self.is_limited or needed.cdm_scope in self.cdm_scopes)

    @property
    def sector_names(self) -> str:
        return _numbered(Sector, self.sectors)

    @property
    def scope_names(self) -> str:
        return _numbered(CdmScope, self.cdm_scopes)

    @property
    def carried_over(self) -> str:
        """In words, where its sectors still rest on the CDM's scopes."""
        if self.is_limited:
            words = _("Limited to the kinds of project in these sectoral scopes of the CDM: {scopes}.")
        elif self.cdm_scopes and not self.has_some_scopes:
            words = _("Carried over from these sectoral scopes of the CDM: {scopes}.")
        else:
            return ""
        return words.format(scopes=self.scope_names)


class Membership(Record):
    """A person acting for one organisation. Every service takes one as its actor."""

    user = models.ForeignKey(User, models.PROTECT, related_name="memberships")
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="memberships")
    roles = models.JSONField(default=list)
    only_projects = models.JSONField(null=True, help_text="The ids of a consultant's projects. Null for all.")
    ended_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "organisation"], name="one_membership")]

    def __str__(self) -> str:
        return self.user.name

    @property
    def kind(self) -> str:
        return self.organisation.kind

    @property
    def is_limited(self) -> bool:
        return self.only_projects is not None

    @property
    def role_names(self) -> str:
        return ", ".join(Role(role).label for role in self.roles)

    @property
    def signature(self) -> dict[str, str]:
        """Who this is, as the audit log records it."""
        return {"user": str(self.user_id), "name": self.user.name, "organisation": self.organisation.name}

    def url_for(self, path: str) -> str:
        """An address that opens `path` acting for this membership. It works for that person alone."""
        return reverse("open-as", args=[self.id], query={"next": path})

    def holds(self, kind: str, *roles: str) -> bool:
        """Whether this is a current member of that kind of organisation, in any of the roles given."""
        in_role = not roles or any(role in self.roles for role in roles)
        return self.ended_at is None and self.organisation.is_approved and self.kind == kind and in_role


class Token(Record):
    """An API token. Only its hash is kept."""

    membership = models.ForeignKey(Membership, models.PROTECT, related_name="tokens")
    name = models.CharField(max_length=100)
    sha256 = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField(null=True, blank=True)
    can_write = models.BooleanField(default=False)
    revoked_at = models.DateTimeField(null=True, blank=True)
    last_used_on = models.DateField(null=True, blank=True)


class Mail(Record):
    """One message. Its body may hold a secret link, so it is encrypted, and dropped once sent."""

    class State(models.TextChoices):
        WAITING = "waiting"
        SENT = "sent"
        FAILED = "failed"
        CANCELLED = "cancelled"

    to = models.EmailField()
    subject = models.CharField(max_length=200)
    sealed_body = models.TextField(blank=True)
    state = models.CharField(max_length=10, choices=State, default=State.WAITING, db_index=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    error = models.TextField(blank=True)
    timed_out_at = models.DateTimeField(null=True, db_index=True)


class OneTime(Record):
    """A link that works once, for a while. Only its secret's hash is kept."""

    sha256 = models.CharField(max_length=64, unique=True)
    email = models.EmailField(blank=True)
    expires_at = models.DateTimeField()
    ended_at = models.DateTimeField(null=True, help_text="When it was used, replaced or withdrawn.")

    class Meta:
        abstract = True

    @property
    def has_expired(self) -> bool:
        return self.expires_at <= timezone.now()


class Link(OneTime):
    class Purpose(models.TextChoices):
        FIRST_ADMIN = "first_admin"
        SIGN_UP = "sign_up"
        CONFIRMATION = "confirmation"
        PASSWORD = "password"

    purpose = models.CharField(max_length=20, choices=Purpose)
    details = models.JSONField(default=dict)


class Invitation(OneTime):
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="invitations")
    invited_by = models.ForeignKey(Membership, models.PROTECT, related_name="+")
    roles = models.JSONField()
    only_projects = models.JSONField(null=True)
    # Null if the admin was shown the link, which then proves nothing about the mailbox.
    mail = models.ForeignKey(Mail, models.PROTECT, null=True, related_name="+")

    @property
    def role_names(self) -> str:
        return ", ".join(Role(role).label for role in self.roles)
