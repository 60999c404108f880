"""The work that one worker does at a time: draw some runs, estimate, and sum."""

from collections.abc import Iterator
from functools import cache, partial

import numpy as np

from tailcore._base.arrays import Floats, Ints, quietly
from tailcore._base.errors import InputError
from tailcore._base.intervals import Band
from tailcore._data.ordered import Ordered
from tailcore._data.sample import Sample
from tailcore._estimators.registry import ESTIMATORS
from tailcore._estimators.second_order import FEWEST_POSITIVES
from tailcore._fit import fit
from tailcore._path import Path
from tailcore.simulation._design import AUTO, FIXED, Cell, Design, Entrant
from tailcore.simulation._pool import Pool
from tailcore.simulation._tally import LEVEL, Tally, add_estimates, add_intervals

# Values in one block: Python's share of the time is small, and the arrays stay in the outer cache.
_BLOCK = 1 << 17
# Values in one batch: enough for blocks of runs with similar counts of positive values.
_VECTORISED_BATCH = 1 << 21
# Where runs go one by one, a batch is small enough for progress and cancelling to stay prompt.
_LOOPED_BATCH = 1 << 14
_MOST_LOOPED_RUNS = 32
_MOST_RUNS = 4096
# With its usual buffer NumPy copies rows together before it broadcasts, which only costs time.
_BUFFER = 256


def _vectorised(entrant: Entrant) -> bool:
    return FIXED in entrant.rules and ESTIMATORS[entrant.name].batched


def wholly_vectorised(design: Design) -> bool:
    return all(_vectorised(each) and each.rules == (FIXED,) for each in design.entrants)


def batch_size(design: Design) -> int:
    """It follows from the design alone, so that the sums do not depend on the workers."""
    if wholly_vectorised(design):
        return min(max(_VECTORISED_BATCH // design.n, 1), _MOST_RUNS)
    return min(max(_LOOPED_BATCH // design.n, 1), _MOST_LOOPED_RUNS)


@quietly
def simulate_batch(design: Design, runs: range) -> Tally:
    tally = Tally()
    # `quietly` restores it, and it holds for this thread alone.
    np.setbufsize(_BUFFER)
    # Once it has freed an array this large, glibc keeps the blocks' memory between them rather
    # than hand it back to the system each time, which would take as long as the arithmetic.
    np.empty(_VECTORISED_BATCH)
    for entrant in design.entrants:
        for rule in entrant.rules:
            for q in design.truths:
                tally.of(Cell(entrant.text, rule, q), design.levels.size if rule == FIXED else 1)
    _add_rules(tally, design, runs)
    together = [each for each in design.entrants if _vectorised(each)]
    singly = [each for each in design.entrants if FIXED in each.rules and not _vectorised(each)]
    for block, counts in _blocks(design, runs) if together or singly else ():
        _add_paths(tally, design, together, block, counts)
        for run, count in zip(block, counts, strict=True) if singly else ():
            _add_paths(tally, design, singly, run, count)
    return tally


def _blocks(design: Design, runs: range) -> Iterator[tuple[Floats, Ints]]:
    """Blocks of runs in descending order, with their counts of positive values."""
    size = max(_BLOCK // design.n, 1)
    signed = []
    for start in range(0, len(runs), size):
        drawn = design.parent._draw(design.n, design.seed, runs[start : start + size])
        drawn.sort(axis=-1)
        if (drawn[:, 0] > 0).all():
            yield drawn[:, ::-1].copy(), np.full(len(drawn), design.n)
        else:
            signed.append(drawn[:, ::-1])
    if not signed:
        return
    waiting = np.concatenate(signed)
    counts, fewest = np.count_nonzero(waiting > 0, axis=-1), _fewest_to_pool(design)
    # A method may refuse these, and must then refuse no others with them.
    groups = [np.flatnonzero(counts == m) for m in dict.fromkeys(counts[counts < fewest].tolist())]
    # Runs with similar counts need the least padding.
    groups.append(np.argsort(counts, kind="stable")[np.count_nonzero(counts < fewest) :])
    for group in filter(len, groups):
        pieces = min(int(counts[group].sum()) // _BLOCK + 1, len(group))
        for rows in np.array_split(group, pieces):
            yield waiting[rows], counts[rows]


def _fewest_to_pool(design: Design) -> int:
    """The count of positive values from which every method takes a run."""
    entrants = [each for each in design.entrants if _vectorised(each)]
    if any(each.true_beta and ESTIMATORS[each.name].location_invariant for each in entrants):
        return design.n + 1  # their β depends on a count that their batch does not carry
    levels = (each.options.get("k1") for each in entrants)
    return max([FEWEST_POSITIVES, *(k1 + 1 for k1 in levels if isinstance(k1, int))])


def _add_paths(
    tally: Tally, design: Design, entrants: list[Entrant], block: Floats, counts: Ints
) -> None:
    whole, is_mixed = Ordered(block), bool(counts.min() < counts.max())
    positive = Pool(block, counts) if is_mixed and entrants else whole
    for entrant in entrants:
        kind = ESTIMATORS[entrant.name]
        try:
            estimator = kind(
                whole if kind.location_invariant else positive,
                entrant.options_for(FIXED, design, counts if is_mixed else whole.m),
            )
            limits = (estimator.smallest_k, estimator.largest_k + 1)
            valid = slice(*design.levels.searchsorted(limits))
            if valid.start >= valid.stop:
                continue
            path = Path(estimator, design.levels[valid], design.confidence or 0.95)
            bands = {q: _logs(path.quantile(q)) for q in design.probabilities}
            gamma = Band(path.gamma, path.gamma, path.gamma)
            if design.confidence:
                gamma = Band(path.gamma, path.low, path.high)
        except InputError as error:
            tally.reasons.setdefault((entrant.text, FIXED), str(error))
            continue
        for q, band in [(None, gamma), *bands.items()]:
            _add(tally.sums[Cell(entrant.text, FIXED, q)][:, valid], design, q, band)


def _add_rules(tally: Tally, design: Design, runs: range) -> None:
    """Through `fit` itself, so that what is measured is what a user gets."""
    wanted = [(each, rule) for each in design.entrants for rule in each.rules if rule != FIXED]
    probabilities = design.probabilities
    for run in runs if wanted else ():
        # Made inside the `try`, since even a draw can be refused, as nearly constant.
        sample = cache(partial(Sample, design.parent.sample(design.n, seed=design.seed, run=run)))
        for entrant, rule in wanted:
            try:
                answer = fit(
                    sample(),
                    entrant.name,
                    k=None if rule == AUTO else rule,
                    confidence=design.confidence or 0.95,
                    seed=run,
                    **entrant.options_for(rule, design, sample().m),
                )
                gamma = answer.gamma
                found = np.array([[gamma.value], [gamma.low], [gamma.high]])
                if probabilities:
                    found = np.hstack([found, _logs(answer.quantiles(probabilities))])
            except InputError as error:
                tally.reasons.setdefault((entrant.text, rule), str(error))
                continue
            for q, column in zip(design.truths, found.T, strict=True):
                sums = tally.sums[Cell(entrant.text, rule, q)]
                sums[LEVEL] += answer.k * np.isfinite(column[0])
                _add(sums, design, q, Band(*column[:, None]))


def _logs(quantiles: Band) -> Band:
    """An estimate that is not positive has no log, and a lower limit that is not is no bound."""
    value = np.log(quantiles.value)
    absent = 0 * value
    return Band(value, np.log(np.maximum(quantiles.low, 0)) + absent, np.log(quantiles.high))


def _add(sums: Floats, design: Design, q: float | None, band: Band) -> None:
    value, low, high = band if band.value.ndim == 2 else np.atleast_2d(*band)
    if design.confidence:
        add_intervals(sums, low, high, design.truths[q])
    add_estimates(sums, value, design.truths[q])
