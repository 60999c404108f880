"""Distributions that are fitted to all the events, and their intervals.

`declarations` makes them methods. Each works on standardised values, so the unit cannot matter.
"""
