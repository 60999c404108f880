"""Cross-validation: the same data through tailcore and through the installed R packages."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

import tailcore
from tailbridge._check.adapters import ADAPTERS, OPTIMISER, Adapter, how_to_get, why_unchecked
from tailbridge._check.child import Watch, ask_r
from tailbridge._check.ours import Ours, at_level, levels_for, of_whole_sample
from tailbridge._check.rows import CheckRow
from tailbridge._check.verdict import judge, their_values, tolerance

_USUAL_LEVELS = 20
_LOWEST_USUAL_LEVEL = 10


def check_r(
    x: ArrayLike | tailcore.Sample,
    *,
    k: ArrayLike | None = None,
    packages: Iterable[str] | None = None,
    time_limit: float = 300.0,
    cancelled: Callable[[], bool] | None = None,
) -> list[CheckRow]:
    """Compare our estimates on x with those of each R package, at the levels k.

    By default there are 20 levels, from 10 to half the positive values, and every package is
    tried. R runs in a child process, through rpy2 if that is installed and otherwise through
    Rscript. `cancelled` is asked many times a second, in the calling thread. Raises RError if R is
    missing, crashes or exceeds `time_limit` seconds, and its subclass Cancelled on request.
    """
    if not isinstance(time_limit, int | float) or not time_limit > 0:
        raise tailcore.InputError(f"The time limit must be above 0 seconds, not {time_limit!r}.")
    watch = Watch(time_limit, cancelled)
    sample = x if isinstance(x, tailcore.Sample) else tailcore.Sample(x)
    values = tailcore.diagnostics.survival(sample).x
    levels = _levels(sample, k)
    ours: dict[Adapter, list[Ours]] = {}
    for adapter in _adapters(packages):
        ours[adapter] = []
        for level in levels_for(adapter, values, levels) if adapter.has_levels else ():
            watch.check()
            ours[adapter].append(at_level(adapter, sample, level))
    reply, route = ask_r({"x": values, "jobs": [_job(*each) for each in ours.items()]}, watch)
    rows = [
        row
        for (adapter, mine), result in zip(ours.items(), reply["results"], strict=True)
        for row in _rows(adapter, sample, mine, result)
    ]
    covered = {adapter.method for adapter in ours}
    rows += [
        CheckRow(method=method, status="not checked", note=why_unchecked(method))
        for method in ("auto", *tailcore.methods())
        if method not in covered
    ]
    return [replace(row, engine=f"R {reply['r_version']} through {route}") for row in rows]


def _adapters(packages: Iterable[str] | None) -> list[Adapter]:
    known = {adapter.package.lower(): adapter.package for adapter in ADAPTERS}
    names = [packages] if isinstance(packages, str) else list(packages or known)
    for name in names:
        if name.lower() not in known:
            raise tailcore.InputError(
                f"There is no check against {name!r}; choose from {', '.join(known.values())}."
            )
    wanted = {known[name.lower()] for name in names}
    return [adapter for adapter in ADAPTERS if adapter.package in wanted]


def _levels(sample: tailcore.Sample, k: ArrayLike | None) -> list[int]:
    if k is None:
        usable = sample.m if sample.m > _LOWEST_USUAL_LEVEL else sample.n
        highest = max(usable // 2, 2)
        k = np.geomspace(min(_LOWEST_USUAL_LEVEL, highest), highest, _USUAL_LEVELS).round()
    # port_ml takes the widest range of levels, and refuses the rest in tailcore's own words.
    return [int(level) for level in tailcore.path(sample, "port_ml", k=k).k]


def _job(adapter: Adapter, ours: list[Ours]) -> dict[str, Any]:
    return {
        "package": adapter.package,
        "call": adapter.call,
        "vectorised": adapter.vectorised,
        "k": np.array([each.k for each in ours]),
        "ours": np.array([each.value for each in ours]),
        "scales": np.array([each.scale for each in ours]),
        "tolerance": OPTIMISER,
    }


def _rows(
    adapter: Adapter, sample: tailcore.Sample, ours: list[Ours], result: Mapping[str, Any]
) -> Iterator[CheckRow]:
    row = CheckRow(
        package=adapter.package,
        method=adapter.label,
        quantity=adapter.quantity,
        call=adapter.call,
        status="not installed",
    )
    if "version" not in result:
        problem = " ".join(result["problem"].split())
        broken = f"It does not load: {problem}. " if problem else ""
        yield replace(row, note=broken + how_to_get(adapter.package))
        return
    if not adapter.has_levels:
        ours = [of_whole_sample(adapter, sample, their_values(result["levels"][0]))]
    for mine, level in zip(ours, result["levels"], strict=True):
        theirs = float(their_values(level)[0])
        status, note = judge(adapter, mine, level)
        yield replace(
            row,
            version=result["version"],
            k=mine.k,
            ours=mine.value,
            theirs=theirs,
            difference=mine.value - theirs,
            tolerance=tolerance(adapter, theirs),
            status=status,
            note=note,
        )
