"""Distributions for annual maxima and minima, fitted to all the values, and their intervals.

`declarations` makes them methods. Each works on standardised values, so the unit cannot matter.
"""
