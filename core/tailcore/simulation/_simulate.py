"""`simulate`: from a design to a study."""

from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from contextlib import closing
from itertools import pairwise

from tailcore._base.errors import InputError
from tailcore._base.options import Option
from tailcore.simulation._batch import batch_size
from tailcore.simulation._design import checked_design
from tailcore.simulation._parents import Parent
from tailcore.simulation._schedule import in_order
from tailcore.simulation._study import Study, concluded, efficiencies
from tailcore.simulation._tally import Tally

_WORKERS = Option("workers", "integer", None, "", low=1, high=4096)


class Cancelled(Exception):
    """The study was stopped, because its `cancelled` callback said so.

    Examples
    --------
    >>> from tailcore.simulation import simulate
    >>> simulate("frechet:1", cancelled=lambda: True)  # doctest: +IGNORE_EXCEPTION_DETAIL
    Traceback (most recent call last):
    Cancelled: The simulation was cancelled.
    """


def simulate(
    parent: str | Parent,
    n: int = 1000,
    runs: int = 1000,
    *,
    methods: str | Iterable[str] = ("hill", "corrected_hill"),
    k: int | str | Iterable[int | str] = "all",
    quantiles: float | Iterable[float] = (),
    confidence: float | None = 0.95,
    replicates: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: Callable[[int, int], object] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> Study:
    """Measure methods on samples from a parent whose tail is known.

    Parameters
    ----------
    parent : str or Parent
        Such as "burr:0.5,-1".
    n, runs : int
        The size of a sample, and the number of samples.
    methods : str or iterable of str
        Names from `tailcore.methods(every=True)`, with any options after a colon, as in
        "corrected_hill:tau=0", or "weighted_hill:rho=true,beta=true" for the parent's own values.
    k : int, str or an iterable of them
        Levels, grids such as "10:500:10", "all" for every level, and names from `tailcore.rules()`.
    quantiles : float or iterable of float
        Probabilities whose quantiles are measured beside γ, by their logs.
    confidence : float or None
        None leaves the intervals out.
    replicates : int, optional
        The runs are split into this many groups, 10 by default, for the standard error of REFF:
        the first method's RMSE over each other's, at their optimal levels.
    seed : int
        The same seed gives the same numbers, wherever the work is done.
    workers : int, optional
        1 stays in this process. By default every core is used once the study proves long enough.
    executor : concurrent.futures.Executor, optional
        The work goes there, and `workers` is how many it has.
    progress, cancelled : callable, optional
        Called as ``progress(done, runs)`` and ``cancelled()`` in the caller's thread.

    Returns
    -------
    Study

    Raises
    ------
    Cancelled
        Once `cancelled` returns true.

    Examples
    --------
    >>> from tailcore.simulation import simulate
    >>> hill, corrected = simulate("frechet:1", n=500, runs=200).summary()
    >>> corrected["rmse"] < hill["rmse"]
    True
    """
    design = checked_design(parent, n, runs, replicates, methods, k, quantiles, confidence, seed)
    count = None if workers is None else int(_WORKERS._checked(workers))
    if executor is not None and not isinstance(executor, Executor):
        raise InputError(
            "executor must be a concurrent.futures.Executor; for Dask, pass client.get_executor()."
        )

    def check() -> None:
        if cancelled is not None and cancelled():
            raise Cancelled("The simulation was cancelled.")

    check()
    ends = [design.runs * each // design.replicates for each in range(design.replicates + 1)]
    size = batch_size(design)
    batches = (
        range(start, min(start + size, stop))
        for first, stop in pairwise(ends)
        for start in range(first, stop, size)
    )
    total, replicate, by_replicate = Tally(), Tally(), []
    with closing(in_order(design, batches, count, executor, check)) as results:
        for done, tally in results:
            replicate.absorb(tally)
            if done.stop in ends:
                by_replicate.append(efficiencies(replicate))
                total.absorb(replicate)
                replicate = Tally()
            if progress is not None:
                progress(done.stop, design.runs)
    return concluded(design, total, by_replicate)
