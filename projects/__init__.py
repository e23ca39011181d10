"""Projects: their particulars, monitoring plan, revisions and verifier."""
