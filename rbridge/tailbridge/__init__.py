"""The bridge between tailcore and R."""
