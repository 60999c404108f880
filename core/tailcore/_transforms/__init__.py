"""From one Sample to another: returns, indexing, durations, peaks and annual extremes.

A transform carries over all that its source knew, or refuses.
"""
