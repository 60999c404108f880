"""Return levels that count events: `events` finds them in a dated series, `frequency` has the
distributions for annual maxima, and `counting` decides what a fit counts. See docs/floods.md.
"""
