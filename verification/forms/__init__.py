"""Forms for verdicts, findings, the working file and the report."""
