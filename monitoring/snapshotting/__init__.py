"""Taking a period's snapshot, and the cases made from it. `snapshots.schema` says what it holds."""
