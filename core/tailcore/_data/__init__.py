"""The Sample, and all that is read off it without a fit.

Its order, ties and bins, its dates, and the transforms that make one.
"""
