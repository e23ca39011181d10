"""Terms that the parent methodology works out elsewhere, such as methane avoided."""

from calc.ledger import LedgerEntry
from calc.parsing.case import Case
from calc.parsing.entries import read_entries, read_id
from calc.parsing.fields import Field
from calc.parsing.measures import Measure
from calc.parsing.refusals import gather
from calc.roles import ROLE_CHOICES, EmissionRole
from calc.topics import Topic
from phrases import _

_EMISSIONS = Measure(_("amount of emissions"), _("other emissions"), "tCO2", Topic.OTHER_EMISSIONS)


def account_for_other_terms(case: Case) -> list[LedgerEntry]:
    return read_entries(case.field["other"], _entry)


def _entry(term: Field) -> LedgerEntry:
    role, tco2 = gather(
        lambda: term["role"].choice(_("which emissions this term adds to"), ROLE_CHOICES),
        lambda: term["tco2"].figure(_EMISSIONS),
    )
    return LedgerEntry(read_id(term), EmissionRole(role), tco2)
