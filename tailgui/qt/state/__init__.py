"""What the views subscribe to: the session, its background jobs, preferences and recovery."""
