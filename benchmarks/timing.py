"""What every benchmark shares: the timer, the floor and the table."""

import time
from collections.abc import Callable, Iterable, Sequence

import numpy as np
from numpy.typing import NDArray


def best_time(work: Callable[[], object], repeats: int = 5) -> float:
    """The shortest of several runs, in seconds: the one least disturbed by other programs."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def frechet(n: int, gamma: float = 0.5, seed: int = 1) -> NDArray[np.float64]:
    return np.random.default_rng(seed).standard_exponential(n) ** -gamma


def floor_time(x: NDArray[np.float64]) -> float:
    """A bare sort, log and cumsum: the least that any whole path must do."""
    return best_time(lambda: np.cumsum(np.log(np.sort(x)[::-1])), repeats=15)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table, row by row as each is measured."""
    print(f"| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
