"""What only claims need: indexing for inflation, the moments of capped claims, and layers.

A layer is read off any Tail: `survival` tabulates it, `annual` adds up a year, `layers` prices.
"""
