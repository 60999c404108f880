"""Transforms of a dated Sample into its events: peaks, annual maxima and minima, and durations.

Each gives a Sample whose Origin says how it was made, and in how many years.
"""
