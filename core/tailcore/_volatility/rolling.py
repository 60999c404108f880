"""Each day's forecast, from the window before that day."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tailcore._base.arrays import Floats
from tailcore._base.cancelling import checkpoint
from tailcore._base.errors import InputError
from tailcore._base.messages import Caution, Message, MethodName
from tailcore._volatility.models import Model, Plan, empirical

# Bounds the memory, and the time between two reports of progress.
_DAYS_IN_BATCH = 500_000


class Rolled(NamedTuple):
    """The first two are (days, probabilities). The last day is the one after the data."""

    quantiles: Floats
    shortfalls: Floats
    scales: Floats
    warnings: tuple[Caution, ...]


def roll_forecasts(
    model: Model, losses: Floats, plan: Plan, refit: int, reached: Callable[[int], object]
) -> Rolled:
    """Forecast every day from the window before it. `reached` is told the number of days that are
    done.
    """
    window, days = plan.window, losses.size - plan.window + 1
    refit = min(refit, days)
    # A row is a window and the days until the next fit. The filter only looks back along it.
    rows = sliding_window_view(np.append(losses, np.zeros(refit - 1)), window + refit - 1)
    rows, size = rows[::refit], max(_DAYS_IN_BATCH // rows.shape[1], 1)
    forecasts, scales, unconverged, unanswered = [], [], 0, 0
    for start in range(0, len(rows), size):
        checkpoint()
        batch = np.ascontiguousarray(rows[start : start + size])
        mean, scale, converged = model.scales(batch, plan)
        residuals = (batch[:, :window] - mean) / scale[:, :window]
        found = model.risks(residuals, plan)
        risks = np.array([found.quantiles, found.shortfalls])
        failed = np.isnan(found.quantiles)
        if start == 0 and failed.all():
            raise InputError(
                found.refusal
                or Message("{name} cannot fit these losses.", name=MethodName(plan.method.name))
            )
        if failed.any():
            risks = np.where(failed, empirical(residuals, plan)[:2], risks)
        daily = mean[..., None] + scale[:, window:, None] * risks[:, :, None]
        if not np.isfinite(daily[0]).all():
            raise InputError(
                "The volatility falls to zero in some window, so it gives no forecast; leave out "
                "the days on which the losses are constant."
            )
        forecasts.append(daily.reshape(2, -1, plan.p.size))
        scales.append(scale[:, window:].ravel())
        unconverged += int(np.count_nonzero(~converged))
        unanswered += int(np.count_nonzero(failed.any(axis=1)))
        reached(min((start + size) * refit, days))
    quantiles, shortfalls = np.concatenate(forecasts, axis=1)[:, :days]
    warnings = _failures(plan, len(rows), unconverged, unanswered)
    return Rolled(quantiles, shortfalls, np.concatenate(scales)[:days], warnings)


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
