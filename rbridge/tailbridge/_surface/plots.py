"""The points and curves of R's plots."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np

import tailcore
from tailbridge._surface.fits import refit
from tailbridge._surface.values import Reply, sample_from
from tailcore._api import (
    Floats,
    Ints,
    by_size,
    fitted_sample,
    has_history,
    has_threshold,
    plotted_values,
    tail_rate,
)

_PLOTTED_POINTS = 300
_MEAN_EXCESS_POINTS = 25
# The mean of fewer excesses is noise, which would set the scale of the plot.
_FEWEST_EXCESSES = 3


def _thinned(count: int) -> Ints:
    """Ranks from 0: all of the largest values, and ever fewer of the smaller ones."""
    if count <= 10 * _PLOTTED_POINTS:
        return np.arange(count)
    return np.unique(np.geomspace(1, count, 10 * _PLOTTED_POINTS).round().astype(np.int64)) - 1


def _largest(fit: tailcore.Fit, count: int) -> dict[str, Floats]:
    """So many of the largest values, with their chances and their ranges."""
    sample = fitted_sample(fit)
    if fit.trend or has_history(sample):
        values, chances, low, high = plotted_values(fit)
    else:
        values, chances = tailcore.diagnostics.survival(sample)
        low = high = values
    shown = _thinned(min(count, values.size))
    data = {"value": values, "chance": chances, "low": low, "high": high}
    return {name: column[shown] for name, column in data.items()}


def _highest_chance(fit: tailcore.Fit) -> float:
    # A fit of all the values has a rate of 1, at which there is no quantile.
    return min(tail_rate(fit), 1 - 1 / fit.n)


def _tail_plot(fit: Mapping[str, Any]) -> Reply:
    """The largest values and the fitted tail, from the threshold to well beyond the data."""
    refitted = refit(**fit)
    data = _largest(refitted, 3 * refitted.k)
    rarest = min(1 / refitted.n, data["chance"][0])
    p = np.geomspace(_highest_chance(refitted), 0.1 * rarest, _PLOTTED_POINTS)
    return {"data": data, "fitted": {"chance": p, **refitted.quantiles(1 - p)._asdict()}}


def _quantile_plot(fit: Mapping[str, Any]) -> Reply:
    """The values above the threshold, and what the fit expects at their chances."""
    from scipy.special import betaincinv

    refitted = refit(**fit)
    sample, data = fitted_sample(refitted), _largest(refitted, refitted.k)
    chances = data["chance"]
    columns = {"observed": data["value"], "fitted": refitted.quantiles(1 - chances).value}
    _, censored = by_size(sample)
    if censored is not None and not refitted.trend and not has_history(sample):
        is_exact = ~censored[_thinned(refitted.k)]
        return {name: column[is_exact] for name, column in columns.items()}
    if censored is None and sample.truncated_at is None and not has_history(sample):
        # In a complete sample, the chance of exceeding the i-th largest value has a beta law.
        ranks, outside = chances * (sample.n + 1), (1 - refitted.confidence) / 2
        for name, share in (("low", 1 - outside), ("high", outside)):
            chance = betaincinv(ranks, sample.n + 1 - ranks, share)
            columns[name] = refitted.quantiles(1 - chance).value
    return columns


def _require_complete(sample: tailcore.Sample, plot: str) -> None:
    if has_history(sample):
        raise tailcore.InputError(
            f"A {plot} plot of the data cannot allow for historic periods or ranges; draw the "
            "tail of a fit instead."
        )


def _pareto_plot(x: Any) -> Reply:
    _require_complete(sample := sample_from(x), "Pareto quantile")
    points = tailcore.diagnostics.pareto_quantiles(sample)
    if not points.x.size:
        raise tailcore.InputError("A Pareto quantile plot needs positive values; there are none.")
    shown = _thinned(points.x.size)
    return {"exponential": points.x[shown], "log_value": points.y[shown]}


def _mean_excesses(sample: tailcore.Sample) -> dict[str, Floats]:
    _require_complete(sample, "mean-excess")
    thresholds, excesses = tailcore.diagnostics.mean_excess(sample)
    shown = _thinned(thresholds.size)
    if shown.size > 2 * _FEWEST_EXCESSES:
        shown = shown[_FEWEST_EXCESSES - 1 :]
    return {"threshold": thresholds[shown], "excess": excesses[shown]}


def _mean_excess_plot(fit: Mapping[str, Any]) -> Reply:
    """The fit's mean excess over a quantile is its expected shortfall less that quantile."""
    refitted = refit(**fit)
    if refitted.trend:
        raise tailcore.InputError(
            "A mean-excess plot takes the values as alike, and this fit has a trend; draw its "
            "tail or its quantile plot instead."
        )
    data = _mean_excesses(fitted_sample(refitted))
    highest = _highest_chance(refitted)
    q = 1 - np.geomspace(highest, min(highest, 1 / refitted.n), _MEAN_EXCESS_POINTS)
    levels, shortfalls = refitted.quantiles(q).value, np.full(q.size, np.nan)
    with suppress(tailcore.InputError):
        shortfalls[:] = [refitted.expected_shortfall(each).value for each in q.tolist()]
    _, censored = by_size(fitted_sample(refitted))
    return {
        "data": data,
        "is_capped": censored is not None and bool(censored[0]),
        "fitted": {"threshold": levels, "excess": shortfalls - levels},
        "threshold": refitted.threshold if has_threshold(refitted) else None,
    }


FUNCTIONS = {
    "tail_plot": _tail_plot,
    "quantile_plot": _quantile_plot,
    "pareto_plot": _pareto_plot,
    "mean_excess_plot": _mean_excess_plot,
    "mean_excesses": lambda x: _mean_excesses(sample_from(x)),
}
