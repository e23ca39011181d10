"""The ACVA's work on a period: verdicts, findings, the report and its signatures."""
