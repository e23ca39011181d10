from verification.models.desk import (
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
from verification.models.findings import Disposal, Finding, Round
from verification.models.reports import (
    CorrectionRequest,
    OwnCertificate,
    Report,
    Signature,
    SigningRoot,
    unguessable,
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
