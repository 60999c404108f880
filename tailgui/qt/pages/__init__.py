"""What fills the window: the start, the import and the workspace."""
