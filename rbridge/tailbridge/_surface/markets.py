"""The functions for markets, for R."""

from collections.abc import Mapping
from typing import Any

import numpy as np

import tailcore
from tailbridge._surface.fits import described, refit
from tailbridge._surface.values import Reply, dates_from, estimate_columns, sample_from, warn
from tailcore._api import Dates, Sums, as_loss, date_text, day_numbers, fitted_sample, stored_parts

_MEASURES = ("quantile", "expected_shortfall")
_DAILY = ("losses", "value_at_risk", "expected_shortfall", "is_hit")


def _seconds(dates: Dates | None) -> Any:
    return None if dates is None else (dates - np.datetime64(0, "s")) / np.timedelta64(1, "s")


def _forecast(x: Any, settings: Mapping[str, Any]) -> Reply:
    sample = sample_from(x)
    found = tailcore.forecast(sample, **settings)
    warn(found.warnings)
    return {name: getattr(found, name) for name in found.to_dict()} | {
        "residuals": described(found.residuals) | {"x": fitted_sample(found.residuals).values},
        "dates": _seconds(sample.dates),
        "after": None if found.after is None else date_text(found.after),
        "losses": sample.values,
        "sigmas": found.sigmas,
        **stored_parts(found),
        "text": str(found).splitlines(),
    }


def _next_day(
    fit: Mapping[str, Any],
    name: str,
    at: Any,
    mean: float,
    sigma: float,
    noise: Any,
    horizon: int | None = None,
    chances: Any = None,
    sums: Any = None,
) -> Reply:
    """From what the R result holds, so that a saved one keeps its numbers."""
    if name not in _MEASURES:
        raise tailcore.InputError("A forecast gives only quantile() and expected_shortfall().")
    tail, noise = refit(**fit), np.reshape(noise, (2, 2))
    source = tail if sums is None else Sums(np.ravel(chances), np.reshape(sums, (3, 2, -1)))
    residuals = (getattr(source, name)(q) for q in np.ravel(at).tolist())
    mean *= horizon or 1
    return estimate_columns([as_loss(z, mean, sigma, noise, tail.confidence) for z in residuals])


def _beside_losses(column: Mapping[str, Any] | None, name: str) -> Any:
    """R's `values`, moved from their own `dates` to the `loss_dates` if it knows both."""
    if column is None:
        return None
    figures = np.ravel(column["values"])
    own, wanted = dates_from(column.get("dates")), dates_from(column.get("loss_dates"))
    if own is None or wanted is None or np.array_equal(own, wanted):
        return figures
    days = [each.astype("datetime64[D]") for each in (own, wanted)]
    # A loss at the close of a day belongs with the figure that has only that day's date.
    if any(np.array_equal(*pair, equal_nan=True) for pair in zip((own, wanted), days, strict=True)):
        own, wanted = days
    for dates, whose in ((own, f"{name} has"), (wanted, "The losses have")):
        distinct, counts = np.unique(dates[~np.isnat(dates)], return_counts=True)
        if (counts > 1).any():
            raise tailcore.InputError(
                f"{whose} several values on {date_text(distinct[counts.argmax()])}, so {name} "
                "cannot be matched to the losses by date; keep one value for each date."
            )
    by_date = dict(zip(own.tolist(), figures.tolist(), strict=True))
    return np.array([by_date.get(date, np.nan) for date in wanted.tolist()])


def _backtest(x: Any, settings: Mapping[str, Any], var: Any = None, shortfall: Any = None) -> Reply:
    sample = sample_from(x)
    var, shortfall = _beside_losses(var, "var"), _beside_losses(shortfall, "shortfall")
    found = tailcore.backtest(sample, var=var, shortfall=shortfall, **settings)
    warn(found.warnings)
    fields = {name: getattr(found, name) for name in (*found.to_dict(), *_DAILY)}
    return {n: x._asdict() if hasattr(x, "_asdict") else x for n, x in fields.items()} | {
        "dates": _seconds(found.dates),
        "day_numbers": day_numbers(found),
        "text": str(found).splitlines(),
    }


FUNCTIONS = {"forecast": _forecast, "next_day": _next_day, "backtest": _backtest}
