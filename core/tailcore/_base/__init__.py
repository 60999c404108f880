"""What all of the core shares: arrays, errors, warnings, options, estimates and cancelling.

Nothing here knows of a sample or a method.
"""
