"""Forms for a project's particulars, and for its plan's questions."""
