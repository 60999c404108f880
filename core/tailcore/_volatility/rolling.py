"""Each period's forecast, from the window before it. A period is a day, or a horizon of days."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.random import Generator

from tailcore._base.arrays import Floats
from tailcore._base.cancelling import checkpoint
from tailcore._base.errors import InputError
from tailcore._base.messages import Caution, Message, MethodName
from tailcore._volatility import horizon
from tailcore._volatility.horizon import BACKTEST_PATHS
from tailcore._volatility.models import Model, Plan, empirical

# Bounds the memory, and the time between two reports of progress.
_DAYS_IN_BATCH = 500_000
_PERIODS_IN_BATCH = 50  # that are simulated


class Rolled(NamedTuple):
    """The first two are (periods, probabilities). The last period is the one after the data."""

    quantiles: Floats
    shortfalls: Floats
    scales: Floats
    warnings: tuple[Caution, ...]


class _Batch(NamedTuple):
    """`risks` has the axes (quantile and shortfall, rows, periods, probabilities)."""

    risks: Floats
    scales: Floats
    unconverged: int
    unanswered: int
    refusal: str | None  # why no row has an answer


def days_between_fits(refit: int, horizon: int) -> int:
    """A fit serves whole periods."""
    return math.ceil(refit / horizon) * horizon


def roll_forecasts(
    model: Model, losses: Floats, plan: Plan, refit: int, reached: Callable[[int], object]
) -> Rolled:
    """Forecast periods that do not overlap. `reached` is told the number of days that are done."""
    window, days = plan.window, losses.size - plan.window + 1
    refit, periods = days_between_fits(min(refit, days), plan.horizon), -(-days // plan.horizon)
    # A row is a window and the days until the next fit. The filter only looks back along it.
    rows = sliding_window_view(np.append(losses, np.zeros(refit - 1)), window + refit - 1)
    rows, size = rows[::refit], max(_DAYS_IN_BATCH // rows.shape[1], 1)
    if model.uses_volatility and plan.horizon > 1:
        size = min(size, max(_PERIODS_IN_BATCH * plan.horizon // refit, 1))
    batches, rng = [], np.random.default_rng(plan.request.seed)
    for start in range(0, len(rows), size):
        checkpoint()
        batch = _forecast_batch(model, np.ascontiguousarray(rows[start : start + size]), plan, rng)
        if start == 0 and batch.refusal is not None:
            raise InputError(
                batch.refusal
                or Message("{name} cannot fit these losses.", name=MethodName(plan.method.name))
            )
        if not np.isfinite(batch.risks[0]).all():
            raise InputError(
                "The volatility falls to zero in some window, so it gives no forecast; leave out "
                "the days on which the losses are constant."
            )
        batches.append(batch)
        reached(min((start + size) * refit, days))
    risks = np.concatenate([each.risks.reshape(2, -1, plan.p.size) for each in batches], axis=1)
    scales = np.concatenate([each.scales.ravel() for each in batches])
    unconverged = sum(each.unconverged for each in batches)
    warnings = _failures(plan, len(rows), unconverged, sum(each.unanswered for each in batches))
    return Rolled(risks[0, :periods], risks[1, :periods], scales[:periods], warnings)


def _forecast_batch(model: Model, rows: Floats, plan: Plan, rng: Generator) -> _Batch:
    """Over several days a filter is simulated, and other models take the square-root rule."""
    window, starts = plan.window, slice(plan.window, None, plan.horizon)
    mean, scale, converged, filtered = model.scales(rows, plan)
    residuals = (rows[:, :window] - mean) / scale[:, :window]
    is_simulated = filtered is not None and plan.horizon > 1
    asked = replace(plan, p=horizon.tail_chances(BACKTEST_PATHS)) if is_simulated else plan
    found = model.risks(residuals, asked)
    risks, failed = np.array([found.quantiles, found.shortfalls]), np.isnan(found.quantiles)
    if failed.any():
        risks = np.where(failed, empirical(residuals, asked)[:2], risks)
    if filtered is not None and is_simulated:
        sums = _simulated(residuals, risks, filtered.weights[:, starts], plan, rng)
    else:
        sums = math.sqrt(plan.horizon) * risks[:, :, None]
    return _Batch(
        plan.horizon * mean[..., None] + scale[:, starts, None] * sums,
        scale[:, starts],
        int(np.count_nonzero(~converged)),
        int(np.count_nonzero(failed.any(axis=1))),
        found.refusal if failed.all() else None,
    )


def _simulated(
    residuals: Floats, tails: Floats, weights: Floats, plan: Plan, rng: Generator
) -> Floats:
    """The sums' risks for each row and period, from the rows' fitted quantiles and shortfalls."""
    risks = np.empty((2, *weights.shape[:2], plan.p.size))
    for row, periods in enumerate(weights):
        (grid,) = horizon.residual_grids(residuals[row], tails[:1, row], BACKTEST_PATHS)
        for period, each in enumerate(periods):
            orders = horizon.draw_orders(BACKTEST_PATHS, plan.horizon, rng)
            sums = horizon.simulate_sums(grid, each, orders)
            risks[:, row, period] = horizon.risks_of_sums(sums, plan.p)
    risks[1, np.isposinf(tails[1]).any(axis=1)] = np.inf
    return risks


def _failures(plan: Plan, windows: int, unconverged: int, unanswered: int) -> tuple[Caution, ...]:
    found = (
        Caution(
            "not_converged",
            "The fit of the volatility did not converge on {count:,} of {windows:,} windows; "
            "those days use the best parameters found.",
            count=unconverged,
            windows=windows,
        ),
        Caution(
            "no_tail",
            "{name} gave no answer on {count:,} of {windows:,} windows; those days use the "
            "window's own quantile.",
            name=MethodName(plan.method.name),
            count=unanswered,
            windows=windows,
        ),
    )
    return tuple(each for each in found if each.figures["count"])
