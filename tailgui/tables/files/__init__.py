"""Step 1: split a text or a worksheet into a grid of cells.
Whatever depends on the file's format belongs here."""
