"""Gets batches computed, here or elsewhere, and hands the results back in one fixed order."""

import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor, wait
from itertools import chain, islice

from tailcore.simulation._batch import simulate_batch, wholly_vectorised
from tailcore.simulation._design import Design
from tailcore.simulation._tally import Tally
from tailcore.simulation._workers import core_count, local_workers

Results = Generator[tuple[range, Tally], None, None]

# Seconds of remaining work from which processes repay the time that they take to start.
_WORTH_WORKERS = 1.0
# Estimates in a study too short for processes. Threads start at once, and NumPy lets them overlap.
_SHORT_STUDY = 10**8
_SECONDS_BETWEEN_CHECKS = 0.05
# Batches on their way for each worker. The bound is what keeps the memory constant.
_AHEAD = 3


def in_order(
    design: Design,
    batches: Iterator[range],
    workers: int | None,
    executor: Executor | None,
    check: Callable[[], None],
) -> Results:
    """`check` is called often, and stops the work by raising."""
    count = workers or core_count()
    if executor is not None:
        yield from _through(executor, count, design, batches, check)
        return
    if workers is None and count > 1 and _suits_threads(design):
        with ThreadPoolExecutor(count) as threads:
            yield from _through(threads, count, design, batches, check)
        return
    if workers is None or count == 1:
        start = time.perf_counter()
        for runs, tally in _here(design, batches, check):
            yield runs, tally
            left = (time.perf_counter() - start) * (design.runs / runs.stop - 1)
            if count > 1 and left > _WORTH_WORKERS:
                break
        else:
            return
    unfinished: deque[range] = deque()
    try:
        with local_workers(count) as pool:
            for result in _through(pool, count, design, _noted(batches, unfinished), check):
                unfinished.popleft()
                yield result
    except (BrokenExecutor, OSError):
        # A process that dies or cannot start costs time, never the study.
        yield from _here(design, chain(unfinished, batches), check)


def _suits_threads(design: Design) -> bool:
    estimates = design.n * design.runs * len(design.entrants)
    return estimates < _SHORT_STUDY and wholly_vectorised(design)


def _noted(batches: Iterator[range], taken: deque[range]) -> Iterator[range]:
    for runs in batches:
        taken.append(runs)
        yield runs


def _here(design: Design, batches: Iterable[range], check: Callable[[], None]) -> Results:
    for runs in batches:
        check()
        yield runs, simulate_batch(design, runs)


def _through(
    executor: Executor,
    workers: int,
    design: Design,
    batches: Iterator[range],
    check: Callable[[], None],
) -> Results:
    pending: deque[tuple[range, Future[Tally]]] = deque()
    try:
        while True:
            for runs in islice(batches, _AHEAD * workers - len(pending)):
                pending.append((runs, executor.submit(simulate_batch, design, runs)))
            if not pending:
                return
            runs, future = pending[0]
            check()
            if wait([future], _SECONDS_BETWEEN_CHECKS).done or future.cancelled():
                pending.popleft()
                yield runs, future.result()
    finally:
        for _, future in pending:
            future.cancel()
