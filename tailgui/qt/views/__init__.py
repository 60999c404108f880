"""Cards that show a table, a plot or the answer, for the panels and pages to arrange."""
