"""The team's working file on a period: its plan, risks, visits, interviews and opinion."""
