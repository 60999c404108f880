"""Step 4: read each column's values, and settle what the column is for.
Rules that need a whole column belong here: decimal marks, date orders, totals."""
