"""The verification report: preparing it, its HTML and PDF, its audit pack, and correcting it."""
