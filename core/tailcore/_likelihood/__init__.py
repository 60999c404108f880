"""The one likelihood of extremes, for maxima and for peaks, steady or with a trend.

A `model` joins one of the `families`, the `observations` and one of the `trends`. The `optimiser`
maximises it at each γ along the `ridge`. From there `profile` traces the confidence region, and
`posterior` weighs draws by the `priors`.
"""
