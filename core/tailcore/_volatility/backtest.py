"""`backtest`: forecast every day from the days before it, and score the forecasts."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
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
from tailcore._volatility.given import Given, given_forecasts
from tailcore._volatility.horizon import BACKTEST_PATHS, HORIZON, rarest_chance
from tailcore._volatility.losses import (
    FEWEST_DAYS,
    checked_losses,
    method_for_days,
    require_losses_in_order,
    require_no_levels,
    weekends,
)
from tailcore._volatility.models import GIVEN, MODELS, Model, Plan, model_named
from tailcore._volatility.periods import Periods, periods_of
from tailcore._volatility.record import Backtest
from tailcore._volatility.rolling import Rolled, days_between_fits, roll_forecasts
from tailcore._volatility.scores import shortfall_test

Progress = Callable[[int, int], object]

WINDOW = Option("window", "integer", 1000, "The days that each forecast rests on.", low=FEWEST_DAYS)
_WINDOW_OF_GIVEN = replace(WINDOW, low=0)
REFIT = Option("refit", "integer", 1, "The days from one fit to the next.", low=1)


def backtest(
    losses: ArrayLike | Sample,
    model: str = "filtered",
    q: float = 0.99,
    window: int = 1000,
    refit: int = 1,
    *,
    horizon: int = 1,
    var: ArrayLike | None = None,
    shortfall: ArrayLike | None = None,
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
    model : {"filtered", "tail", "historical", "normal", "ewma", "given"}
        "filtered" rolls `forecast`, and "tail" rolls `fit`. The next three are the usual baselines.
        With `var` the model is "given".
    q : float
        The probability of the Value at Risk.
    window : int
        The first forecast is for the day after the first window.
    refit : int
        The days from one fit to the next. Meanwhile the volatility still follows the losses.
    horizon : int
        Test the sums of so many days, in periods that do not overlap. "filtered" is simulated, and
        the other models take the square-root rule.
    var, shortfall : array_like, optional
        Your own forecasts, one for each loss and made before it, all positive or all negative.
        They are scored on every day that has a `var`, and need no window. A pandas Series is
        matched by date.
    volatility, method, k, **options
        As in `forecast`.
    seed : int
        For the shortfall test, the simulation, and a method that resamples.
    progress : callable, optional
        Called with the days done and the days in all. What it raises stops the backtest.

    Examples
    --------
    >>> import numpy as np, tailcore
    >>> result = tailcore.backtest(np.random.default_rng(1).standard_t(5, 1500), refit=50)
    >>> result.days, result.due
    (500, 5.0)
    """
    if var is not None:
        if model not in ("filtered", GIVEN) or window != WINDOW.default:
            wording = (
                "{setting[var]} is scored as it stands, on all its days; leave out the model and "
                "the window."
            )
            raise InputError(Message(wording))
        model, window = GIVEN, 0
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
        horizon=horizon,
        var=var,
        shortfall=shortfall,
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
    *,
    horizon: int = 1,
    var: ArrayLike | None = None,
    shortfall: ArrayLike | None = None,
) -> list[Backtest]:
    """Each model at each probability, on the same days. The probabilities share their fits.

    With `var`, those are the days after the window that have one.
    """
    chosen = [model_named(name) for name in models if not _is_given(name)]
    window = int((WINDOW if chosen else _WINDOW_OF_GIVEN)._checked(window))
    refit, horizon = int(REFIT._checked(refit)), int(HORIZON._checked(horizon))
    p, seed = np.array([tail_probability(q) for q in probabilities]), checked_seed(seed)
    asked = method_for_days(method)
    used = asked if k is None or asked.rules else required_stand_in(asked, sample)
    request = Request(k, seed=seed, options=options or {})
    plan = Plan(p, window, volatility_named(volatility), used, request, horizon)
    _require_enough_paths(chosen, plan)
    doubts = checked_losses(sample, min(window, sample.n)) if chosen else _without_a_fit(sample)
    given = _given(sample, models, probabilities, var, shortfall, horizon)
    periods = periods_of(sample, window, horizon, None if given is None else given.value_at_risk)
    results: list[Backtest] = []
    if given is not None and len(chosen) < len(models):
        at_risk = np.append(given.value_at_risk[periods.starts], np.nan)
        beyond = np.append(given.shortfall[periods.starts], np.nan)
        warnings = (*doubts, *given.warnings)
        found = Rolled(at_risk[:, None], beyond[:, None], at_risk, warnings)
        results += _scored(GIVEN, found, periods, probabilities, plan, refit)

    replaced = Caution(
        "method_replaced",
        "{asked} chooses its own k, so this is {used} at the k you gave.",
        asked=MethodName(asked.name),
        used=MethodName(used.name),
    )
    days, losses = sample.n - window, sample.values[periods.starts[0] - window :]
    # Roughly each model's time, so that the progress is even.
    work = [1 + 6 * each.uses_method + 20 * each.uses_volatility for each in chosen]
    for number, model in enumerate(chosen):

        def reached(done: int, at: int = number) -> None:
            if progress is not None:
                done = days if done > days - horizon else done
                progress((sum(work[:at]) * days + work[at] * done) // sum(work), days)

        found = roll_forecasts(model, losses, plan, refit, reached)
        notices = [replaced] if model.uses_method and used is not asked else []
        found = found._replace(warnings=(*notices, *doubts, *found.warnings))
        results += _scored(model.name, found, periods, probabilities, plan, refit)
    return results


def _is_given(name: object) -> bool:
    return isinstance(name, str) and name == GIVEN


def _without_a_fit(sample: Sample) -> tuple[Caution, ...]:
    require_losses_in_order(sample)
    require_no_levels(sample)
    return tuple(weekends(sample))


def _require_enough_paths(models: Sequence[Model], plan: Plan) -> None:
    is_simulated = plan.horizon > 1 and any(each.uses_volatility for each in models)
    if is_simulated and plan.p.min() < rarest_chance(BACKTEST_PATHS):
        raise InputError(
            "No record has periods enough to test so rare a loss over several days; test a "
            "probability of at most 99.9%."
        )


def _given(
    sample: Sample,
    models: Sequence[str],
    probabilities: Sequence[float],
    var: ArrayLike | None,
    shortfall: ArrayLike | None,
    horizon: int,
) -> Given | None:
    if var is None:
        if shortfall is not None or any(map(_is_given, models)):
            raise InputError(
                Message("To score your own forecasts, give their Value at Risk ({setting[var]}).")
            )
        return None
    if len(probabilities) > 1:
        raise InputError(
            Message(
                "Your own Value at Risk ({setting[var]}) is for one probability; test that one "
                "alone."
            )
        )
    return given_forecasts(sample, var, shortfall, probabilities[0], horizon)


def _scored(
    name: str,
    found: Rolled,
    periods: Periods,
    probabilities: Sequence[float],
    plan: Plan,
    refit: int,
) -> Iterator[Backtest]:
    model, tested = MODELS.get(name), periods.is_tested
    for q, quantiles, shortfalls in zip(
        probabilities, found.quantiles.T, found.shortfalls.T, strict=True
    ):
        at_risk, shortfall = quantiles[:-1][tested], shortfalls[:-1][tested]
        excesses = (periods.losses - shortfall) / found.scales[:-1][tested]
        yield Backtest(
            model=name,
            probability=float(q),
            window=plan.window,
            refit=days_between_fits(refit, plan.horizon),
            volatility=plan.volatility.name if model and model.uses_volatility else None,
            method=plan.method.name if model and model.uses_method else None,
            dates=periods.dates,
            losses=periods.losses,
            value_at_risk=at_risk,
            expected_shortfall=shortfall,
            next_value_at_risk=float(quantiles[-1]),
            next_expected_shortfall=float(shortfalls[-1]),
            shortfall=shortfall_test(excesses[periods.losses > at_risk], plan.request.seed),
            warnings=found.warnings,
            horizon=plan.horizon,
            _side=periods.side,
            _numbers=periods.starts[tested] + plan.horizon,
        )
