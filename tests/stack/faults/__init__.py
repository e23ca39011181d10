"""Real processes under faults. It is a package, so that its modules share one instance on each stack."""
