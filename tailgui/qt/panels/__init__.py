"""The tabs that every task has."""
