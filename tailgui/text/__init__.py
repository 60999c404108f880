"""Numbers, units and messages as words. Every front end uses the same ones."""
