from accounts import links
from accounts.models import Link, Organisation
from accounts.organisations import accreditation, invitations, people, signup
from accounts.organisations.people import add_member
from accounts.services import create_user
from accounts.sign_in import personal
from tests.access.rules import ACVA, ENTITY, EVERYONE, REGISTRY, form, nothing, of, read, write

ADMIN, PREPARER = (ENTITY, "admin"), (ENTITY, "preparer")
ADMINS = tuple((organisation, "admin") for organisation in EVERYONE)


def secret_of(url):
    return url.split("/")[-2]


def extend(world):
    admin, registrar, lasts = world.members[ADMIN], world.members[REGISTRY, "admin"], personal.LINK_LASTS
    world.entity, world.acva = admin.organisation, world.tenants[ACVA].organisation
    world.accreditation = world.acva.accreditations.get()
    world.preparer = world.members[PREPARER]
    world.invitation_link = secret_of(invitations.invite(admin, email="new@mill.example", roles=["preparer"]))
    world.invitation = invitations.open_invitations(admin).get()
    colleague = create_user(email="colleague@mill.example", name="Colleague", password=None)
    world.colleague = add_member(world.entity, colleague, ["preparer"])
    world.applicant = signup.apply(colleague, kind="entity", organisation="Example Applicant Ltd")
    world.refused = signup.apply(world.preparer.user, kind="entity", organisation="Example Refused Ltd")
    signup.refuse(
        registrar, world.refused.id, seen=signup.application_token(world.refused), reason="Unknown."
    )
    world.sign_up_link = secret_of(links.issue(Link.Purpose.SIGN_UP, "a@b.example", lasts, organisation="B"))
    world.password_link = secret_of(links.issue(Link.Purpose.PASSWORD, colleague.email, lasts))
    world.confirmation = secret_of(links.issue(Link.Purpose.CONFIRMATION, world.preparer.user.email, lasts))


def decision(world):
    return {
        "seen": signup.application_token(Organisation.objects.get(id=world.applicant.id)),
        "reason": "No.",
    }


def terms(world):
    days = {"valid_from": "01/01/2025", "valid_to": "31/12/2040"}
    return {"seen": accreditation.revision(world.accreditation), "number": "A-1", "sectors": ["01"], **days}


def promotion(world):
    return {"seen": people.access_token(world.colleague), "roles": ["admin"], "reach": "all"}


def filled(args, exists_for, allowed, data):
    """The body is good, so only the rule can stop it."""
    return read(args, exists_for, allowed) + write(args, exists_for, allowed, data)


def about_the_agency(args, data):
    return filled(args, (ACVA, REGISTRY), (REGISTRY,), data)


PUBLIC = {
    "account_login": nothing,
    "account_logout": nothing,
    "account_inactive": nothing,
    "account_signup": nothing,
    "account_reset_password": nothing,
    "mfa_authenticate": nothing,
    "sign-up-sent": nothing,
    "first-admin": lambda world: ["spent"],
    "sign-up-finish": of("sign_up_link"),
    "password-set": of("password_link"),
    "join": of("invitation_link"),
}

RULES = {
    "open-as": read(lambda world: [world.members[REGISTRY, "admin"].id], (REGISTRY,)),
    "switch-organisation": write(
        nothing, (REGISTRY,), data=lambda world: {"membership": world.members[REGISTRY, "admin"].id}
    ),
    **{name: read(nothing, EVERYONE) for name in ("account", "security", "recovery-codes", "all-work")},
    **{
        name: form(nothing, EVERYONE)
        for name in (
            "account-name",
            "account-numbers",
            "organisation-add",
            "account_change_password",
            "mfa_activate_totp",
            "mfa_deactivate_totp",
            "mfa_generate_recovery_codes",
        )
    },
    "email-confirmation-send": write(nothing, EVERYONE),
    "email-confirm": form(of("confirmation"), (PREPARER,)),
    "organisation-apply-again": form(of("refused"), (PREPARER,)),
    "organisation-leave": form(of("preparer"), (PREPARER,)),
    "people": read(nothing, EVERYONE, ADMINS),
    "invite": filled(
        nothing,
        EVERYONE,
        ADMINS,
        lambda world: {"seen": world.entity.id, "email": "a@b.example", "roles": ["admin"], "reach": "all"},
    ),
    "invitation-renew": write(of("invitation"), (ENTITY,), (ADMIN,)),
    "invitation-withdraw": write(of("invitation"), (ENTITY,), (ADMIN,)),
    "member": filled(of("colleague"), (ENTITY,), (ADMIN,), promotion),
    "member-remove": form(of("colleague"), (ENTITY,), (ADMIN,)),
    "organisations": read(nothing, EVERYONE, (REGISTRY,)),
    "organisation": read(of("entity"), (ENTITY, REGISTRY)) + read(of("applicant"), (REGISTRY,)),
    "organisation-approve": filled(of("applicant"), (REGISTRY,), None, decision),
    "organisation-refuse": filled(of("applicant"), (REGISTRY,), None, decision),
    "accredit": about_the_agency(of("acva"), terms),
    "accreditation-correct": about_the_agency(of("accreditation"), terms),
    "acva-suspend": about_the_agency(of("acva"), lambda world: {"reason": "Under review."}),
    "acva-reinstate": about_the_agency(of("acva"), lambda world: {"seen": "-"}),
    "acva-cad-trust-name": about_the_agency(of("acva"), lambda world: {"seen": "-"}),
    "outbox": form(nothing, EVERYONE, (REGISTRY,)),
}
