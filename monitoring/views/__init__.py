"""Pages for a period: its data, records, result, report and amendments."""
