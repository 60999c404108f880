"""`backtest`: forecast every day from the days before it, and score the forecasts."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tailcore._base.arrays import quietly
from tailcore._base.errors import InputError
from tailcore._base.messages import Caution, Message, MethodName
from tailcore._base.options import Option, checked_seed
from tailcore._data.sample import Sample, as_sample
from tailcore._measures import tail_probability
from tailcore._method import Request
from tailcore._methods.registry import required_stand_in
from tailcore._volatility.filters import volatility_named
from tailcore._volatility.losses import FEWEST_DAYS, checked_losses, method_for_days
from tailcore._volatility.models import Plan, model_named
from tailcore._volatility.record import Backtest
from tailcore._volatility.rolling import roll_forecasts
from tailcore._volatility.scores import shortfall_test

Progress = Callable[[int, int], object]

WINDOW = Option("window", "integer", 1000, "The days that each forecast rests on.", low=FEWEST_DAYS)
REFIT = Option("refit", "integer", 1, "The days from one fit to the next.", low=1)


def backtest(
    losses: ArrayLike | Sample,
    model: str = "filtered",
    q: float = 0.99,
    window: int = 1000,
    refit: int = 1,
    *,
    volatility: str = "gjr",
    method: str = "auto",
    k: int | str | None = None,
    seed: int = 0,
    progress: Progress | None = None,
    **options: object,
) -> Backtest:
    """Forecast each day's Value at Risk from the `window` days before it, and test the forecasts.

    Parameters
    ----------
    losses : array_like or Sample
        One a day, oldest first, in any unit. Gains are negative, so for returns pass -returns.
    model : {"filtered", "tail", "historical", "normal", "ewma"}
        "filtered" rolls `forecast`, and "tail" rolls `fit`. The others are the usual baselines.
    q : float
        The probability of the Value at Risk.
    window : int
        The first forecast is for the day after the first window.
    refit : int
        The days from one fit to the next. Meanwhile the volatility still follows the losses.
    volatility, method, k, **options
        As in `forecast`.
    seed : int
        For the shortfall test, and for a method that resamples.
    progress : callable, optional
        Called with the days done and the days in all. What it raises stops the backtest.

    Examples
    --------
    >>> import numpy as np, tailcore
    >>> result = tailcore.backtest(np.random.default_rng(1).standard_t(5, 1500), refit=50)
    >>> result.days, result.due
    (500, 5.0)
    """
    (result,) = backtests(
        as_sample(losses),
        [model],
        [q],
        window,
        refit,
        volatility,
        method,
        k,
        seed,
        options,
        progress,
    )
    return result


@quietly
def backtests(
    sample: Sample,
    models: Sequence[str],
    probabilities: Sequence[float],
    window: int = 1000,
    refit: int = 1,
    volatility: str = "gjr",
    method: str = "auto",
    k: int | str | None = None,
    seed: int = 0,
    options: Mapping[str, Any] | None = None,
    progress: Progress | None = None,
) -> list[Backtest]:
    """Each model at each probability, on the same days. The probabilities share their fits."""
    chosen, seed = [model_named(name) for name in models], checked_seed(seed)
    window, refit = int(WINDOW._checked(window)), int(REFIT._checked(refit))
    p = np.array([tail_probability(q) for q in probabilities])
    request = Request(k, seed=seed, options=options or {})
    asked = method_for_days(method)
    used = asked if k is None or asked.rules else required_stand_in(asked, sample)
    plan = Plan(p, window, volatility_named(volatility), used, request)
    doubts = checked_losses(sample, min(window, sample.n))
    days = sample.n - window
    if days < 1:
        raise InputError(
            Message(
                "There are {n:,} losses, and the window alone takes {window:,}; give a longer "
                "series, or a shorter window ({setting[window]}) that leaves a year or more to "
                "test.",
                n=sample.n,
                window=window,
            )
        )
    replaced = Caution(
        "method_replaced",
        "{asked} chooses its own k, so this is {used} at the k you gave.",
        asked=MethodName(asked.name),
        used=MethodName(used.name),
    )
    losses = sample.values[window:].copy()
    dates = None if sample.dates is None else sample.dates[window:].copy()
    results: list[Backtest] = []
    # Roughly each model's time, so that the progress is even.
    work = [1 + 6 * each.uses_method + 20 * each.uses_volatility for each in chosen]
    for number, model in enumerate(chosen):

        def reached(done: int, at: int = number) -> None:
            if progress is not None:
                progress((sum(work[:at]) * days + work[at] * min(done, days)) // sum(work), days)

        found = roll_forecasts(model, sample.values, plan, refit, reached)
        notices = [replaced] if model.uses_method and used is not asked else []
        for q, at_risk, shortfall in zip(
            probabilities, found.quantiles.T, found.shortfalls.T, strict=True
        ):
            excesses = ((losses - shortfall[:-1]) / found.scales[:-1])[losses > at_risk[:-1]]
            result = Backtest(
                model=model.name,
                probability=float(q),
                window=window,
                refit=refit,
                volatility=plan.volatility.name if model.uses_volatility else None,
                method=used.name if model.uses_method else None,
                dates=dates,
                losses=losses,
                value_at_risk=at_risk[:-1].copy(),
                expected_shortfall=shortfall[:-1].copy(),
                next_value_at_risk=float(at_risk[-1]),
                next_expected_shortfall=float(shortfall[-1]),
                shortfall=shortfall_test(excesses, seed),
                warnings=(*notices, *doubts, *found.warnings),
            )
            results.append(result)
    return results
