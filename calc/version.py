"""The versions that a result is stamped with."""

# Raise it with any change that could move a figure: stored runs name the engine that made them.
ENGINE_VERSION = "1.2.0"

CASE_FORMAT = 1
