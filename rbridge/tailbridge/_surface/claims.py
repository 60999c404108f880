"""The functions for claims, for R."""

FUNCTIONS: dict[str, object] = {}
