"""Pages for a project, its plan, its revisions and its engagement."""
