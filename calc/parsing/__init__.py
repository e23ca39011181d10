"""From the JSON of a case to values that rules can trust."""
