"""Pages for reviewing a submission, and for preparing and signing its report."""
