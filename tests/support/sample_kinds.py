"""Samples of the many kinds that a method without settings must answer for."""

import numpy as np
from hypothesis import settings
from hypothesis import strategies as st

KINDS = {
    "pareto": lambda rng, n: rng.pareto(2, n) + 1,
    "very heavy": lambda rng, n: rng.pareto(0.15, n),
    "returns": lambda rng, n: rng.standard_t(3, n) / 100,
    "profits": lambda rng, n: rng.standard_t(3, n) + 1,
    "whole profits": lambda rng, n: np.round(rng.normal(1, 0.8, n)),
    "zeros": lambda rng, n: rng.pareto(2, n) * (np.arange(n) % 2),
    "counts": lambda rng, n: rng.zipf(2.2, n),
    "poisson": lambda rng, n: rng.poisson(3, n),
    "scores": lambda rng, n: np.arange(n) % 5 + 1,
    "heaped": lambda rng, n: np.where(rng.random(n) < 0.3, 2.0, rng.pareto(2, n) + 1),
    "capped": lambda rng, n: np.minimum(rng.pareto(1, n), 3),
    "uniform": lambda rng, n: rng.random(n),
    "offset": lambda rng, n: 1e9 + rng.pareto(2, n),
    "outlier": lambda rng, n: np.append(rng.random(n - 1), 1e12),
    "prices": lambda rng, n: np.exp(np.cumsum(rng.normal(0, 0.01, n))),
}
samples = st.builds(
    lambda kind, n, seed: KINDS[kind](np.random.default_rng(seed), n).astype(float),
    st.sampled_from(list(KINDS)),
    st.sampled_from([30, 45, 101, 400, 3000]),
    st.integers(0, 1000),
)
quick = settings(derandomize=True, deadline=None, max_examples=150)
