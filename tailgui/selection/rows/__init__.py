"""Which rows of a table are analysed, and the doubts that they belong together.
Conditions, groups, codes for missing values and counts belong here."""
