"""Likelihood estimators on the excesses over a random threshold."""

import numpy as np

from tailcore._arrays import Floats, Ints
from tailcore._kernels.weighted import weights

_GRID = np.arange(-20.25, 40, 0.5)


def port_ml(values: Floats, k: Ints) -> tuple[Floats, Floats]:
    """Gamma and Davison's alpha at the generalized Pareto likelihood's highest maximum."""
    return port_mp(values, k, -1.0, 0.0, len(values))


def port_mp(values: Floats, k: Ints, rho: float, beta: float, m: int) -> tuple[Floats, Floats]:
    """Gamma and Davison's alpha at the modified Pareto likelihood's highest maximum."""
    with np.errstate(all="ignore"):
        fits = [
            _fit(values[:level] - values[level], weights(level, rho, beta * (m / level) ** rho))
            for level in k
        ]
    gamma, alpha = np.array(fits).reshape(-1, 2).T
    return gamma, alpha


def _fit(excesses: Floats, w: Floats) -> tuple[float, float]:
    def profile(grid: Floats) -> tuple[Floats, Floats, Floats]:
        scaled = np.outer(np.expm1(grid), excesses / excesses[0])
        logs, shares = np.log1p(scaled), scaled / (1 + scaled)
        gamma = logs @ w / len(w)
        score = (1 - shares.mean(axis=1) - shares @ w / len(w) / gamma) / grid
        return score, np.log(np.expm1(grid) / gamma) - logs.mean(axis=1), gamma

    score = profile(_GRID)[0]
    low = _GRID[:-1][(score[:-1] > 0) & (score[1:] <= 0)]
    if not len(low):
        return np.nan, np.nan
    for halving in range(2, 40):
        middle = low + 0.5**halving * 0.999999
        low = np.where(profile(middle)[0] > 0, middle, low)
    _, height, gamma = profile(low)
    best = np.argmax(height)
    return gamma[best], np.expm1(low[best]) / excesses[0]
