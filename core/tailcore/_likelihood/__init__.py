"""Fits to events by their likelihood: its maximum, its profile intervals and its posterior."""
