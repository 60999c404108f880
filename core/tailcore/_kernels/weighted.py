"""The weighted Hill estimator."""

import numpy as np

from tailcore._arrays import Floats, Ints


def weights(level: int, rho: float, size: float) -> Floats:
    """The weights exp(-size psi_i) for i = 1..level."""
    z = rho * np.log(level / np.arange(1, level + 1))
    return np.exp(-size * np.where(z == 0, 1.0, np.expm1(z) / z))


def weighted_hill(logs: Floats, k: Ints, rho: float, beta: float | Floats) -> Floats:
    """The mean of w_i V_i at each level."""
    with np.errstate(all="ignore"):
        sizes = beta * (len(logs) / k) ** rho
        gamma = np.array(
            [
                np.mean(weights(level, rho, size) * (logs[:level] - logs[level]))
                for level, size in zip(k, sizes, strict=True)
            ]
        )
    return np.where(np.isfinite(gamma), gamma, np.nan)
