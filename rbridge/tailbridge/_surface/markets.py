"""The functions for markets, for R."""

FUNCTIONS: dict[str, object] = {}
