"""Fits to annual extremes by their moments: L-moments and log-Pearson III."""
