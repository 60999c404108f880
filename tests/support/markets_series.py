"""Daily losses for the tests of volatility and backtests."""

import numpy as np

from example_series import SERIES


def eur_usd_losses():
    """In percent: -100 times the log returns."""
    return -100 * SERIES["eur_usd_gains"]


def stormy_losses(days, seed=0, df=6):
    """GJR losses with Student's t residuals, and the true sigma of each day and the next."""
    residuals = np.random.default_rng(seed).standard_t(df, days) * np.sqrt(1 - 2 / df)
    losses, variances = [], [1.0]
    for residual in residuals:
        losses.append(residual * variances[-1] ** 0.5)
        weight = 0.13 if residual > 0 else 0.03
        variances.append(0.02 + weight * losses[-1] ** 2 + 0.9 * variances[-1])
    return np.array(losses), np.sqrt(variances)
