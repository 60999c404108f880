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
    """The study was stopped, because its `cancelled` callback said so."""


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
    """Measure the methods on `runs` samples of size n from a parent such as "burr:0.5,-1".

    A method is "auto" or a name from `methods()`, with any options after a colon, as in
    "corrected_hill:tau=0" or "weighted_hill:rho=true,beta=true" for the parent's own values.
    `k` holds levels, grids such as "10:500:10", "all" for every level, and names from `rules()`.
    `quantiles` are measured beside γ, by their logs. `confidence=None` leaves the intervals out.

    REFF is the first method's RMSE over each other's, at their optimal levels. Its standard error
    comes from splitting the runs into `replicates` groups, 10 by default.

    `workers=1` stays in this process, and None uses every core once the study proves long enough.
    With an `executor` the work goes there, and `workers` is how many it has. The numbers are the
    same in every case. `progress(done, runs)` and `cancelled()` are called in the caller's
    thread, and when the latter is true `Cancelled` is raised.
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
