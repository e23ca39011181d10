"""What the verification team records: verdicts, findings, reports and signatures."""

from verification.models.findings import Disposal, Finding, Round
from verification.models.reports import (
    CorrectionRequest,
    OwnCertificate,
    Report,
    Signature,
    SigningRoot,
    unguessable,
)
from verification.models.review import (
    POSITIVE,
    Casework,
    InvoiceSearch,
    InvoiceTick,
    Note,
    Opinion,
    Reply,
    Verdict,
    Weighing,
)

__all__ = [
    "POSITIVE",
    "Casework",
    "CorrectionRequest",
    "Disposal",
    "Finding",
    "InvoiceSearch",
    "InvoiceTick",
    "Note",
    "Opinion",
    "OwnCertificate",
    "Reply",
    "Report",
    "Round",
    "Signature",
    "SigningRoot",
    "Verdict",
    "Weighing",
    "unguessable",
]
