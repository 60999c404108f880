"""The price of a reinsurance layer, read off any Tail.

`survival` tabulates the tail, `annual` adds up a year's claims, and `pricing` gives the Layer.
"""
