"""Which checks the lead verifier must answer in the report."""

from calc.checks import Severity
from monitoring.checks import Check
from monitoring.checks.methodology import TO_BE_EXPLAINED
from verification.models import POSITIVE, Opinion


def needs_reason(check: Check, opinion: str) -> bool:
    """A blocking check bars only an unmodified opinion. Any other states its own basis."""
    if check["code"] in TO_BE_EXPLAINED:
        return opinion in POSITIVE
    return bool(check["severity"] == Severity.BLOCKING and opinion == Opinion.UNMODIFIED)
