"""The tabs of the workspace."""

TABS: tuple[str, ...] = ("Data", "Tail index", "Second order", "Risk", "Diagnostics", "Compare")
TABS += ("Simulation", "R check")
