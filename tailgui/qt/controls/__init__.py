"""Fields, forms, dialogs and their look. None knows of the session."""
