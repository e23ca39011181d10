"""What anyone may know: the public register, its export, and the check of a report."""
