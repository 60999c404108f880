"""Moments of the log-excesses, of any real order."""

import numpy as np

from tailcore._arrays import Floats, Ints


def log_excess_moment(logs: Floats, k: Ints, order: float) -> Floats:
    """The mean of V_i^order at each level."""
    return np.array([np.mean((logs[:level] - logs[level]) ** order) for level in k])
