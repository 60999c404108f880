"""Score each population with the constants that the other populations would choose.

Only three constants are chosen again. The rest were fitted with all the tuning populations in view,
so on those the result is still optimistic.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np
from accuracy_cases import Case, Floats
from accuracy_scores import CELLS, Cell, drawn, generalized_pareto, log_ratio, rms, score, sizes_of
from tqdm import tqdm

from tailcore._auto import AUTO, fitted
from tailcore._auto.batch import quantiles_and_shortfalls
from tailcore._auto.prior import PRIOR
from tailcore._fit import fit_sample
from tailcore._method import Request

# The three constants that describe a typical real tail, which matter most.
GRID = [
    replace(PRIOR, level=level, decline=decline, wander=wander)
    for level, decline, wander in product((-0.9, -0.6, -0.3), (-1.15, -0.85, -0.55), (0.15, 0.3))
]


def left_out(populations: Sequence[Case], runs: int, seed: int) -> list[Cell]:
    # The choice is made on samples of its own, and needs fewer.
    errors = np.array(
        [_log_errors(each, runs // 4 + 1, seed + 1) for each in tqdm(populations, disable=None)]
    )
    cells = []
    for case, own in zip(populations, errors, strict=True):
        prior = GRID[np.argmin(errors.sum(axis=0) - own)]
        method = partial(
            fit_sample, replace(AUTO, _fit=partial(fitted, prior=prior)), request=Request()
        )
        cells += score([case], generalized_pareto, runs, seed, method=method)
    return cells


def _log_errors(case: Case, runs: int, seed: int) -> Floats:
    """For each prior of the grid, summed over the population's cells."""
    total = np.zeros(len(GRID))
    for n, p in sizes_of(case, CELLS):
        descending = -np.sort(-np.array(drawn(case, n, runs, seed)), axis=1)
        truths = [case.upper(each) for each in p]
        for index, prior in enumerate(GRID):
            found = quantiles_and_shortfalls(descending, p, prior)[0].T
            total[index] += np.log([*map(rms, map(log_ratio, found, truths))]).sum()
    return total
