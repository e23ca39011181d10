"""The signature fields of a verification report."""

TECHNICAL_REVIEWER = "TechnicalReviewer"
LEAD_VERIFIER = "LeadVerifier"

SIGNING_ORDER = (TECHNICAL_REVIEWER, LEAD_VERIFIER)
TITLES = {TECHNICAL_REVIEWER: "technical reviewer", LEAD_VERIFIER: "lead verifier"}
