"""Step 2: hold the cells, and tell from each one's shape what it is.
The ways in which one number or one date is written belong here."""
