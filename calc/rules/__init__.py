"""The rules that rulebooks are composed from. They name topics, and never a clause."""
