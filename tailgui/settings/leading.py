"""The settings that most users need."""

# In the order in which they head the command line's help. No page folds them away.
LEADING = (
    "task",
    "column",
    "tail",
    "unit",
    "return_periods",
    "quantiles",
    "inflation",
    "layers",
    "volatility",
)
