"""How a choice that a user makes is declared, read from typed text, and shown again."""
