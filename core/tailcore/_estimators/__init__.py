"""Estimators of γ that have a path over k: one class each, listed in `registry`.

With them are the second-order parameters and the tuning that they share.
"""
