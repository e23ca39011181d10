"""Pages for a person's account, an organisation's people, and the registry's organisations."""
