"""Step 3: find the header and the data rows among all the rows.
Rules about titles, units, footnotes and further tables belong here."""
