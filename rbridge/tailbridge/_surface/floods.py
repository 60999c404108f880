"""The functions for floods, for R."""

FUNCTIONS: dict[str, object] = {}
