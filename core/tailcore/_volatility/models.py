"""The models that a backtest rolls. In each, a day's loss is a mean + a scale × a residual."""

from collections.abc import Callable
from dataclasses import dataclass
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from tailcore._auto import AUTO
from tailcore._auto.batch import quantiles_and_shortfalls
from tailcore._base.arrays import Bools, Floats
from tailcore._base.cancelling import checkpoint
from tailcore._base.errors import InputError, unknown_name
from tailcore._base.messages import message_of
from tailcore._data.sample import as_sample
from tailcore._fit import fit_sample
from tailcore._method import Method, Request
from tailcore._volatility.filters import VOLATILITIES, Filtered, Volatility, filter_volatility

# The methods that take many windows at once. The others are fitted one by one.
_BATCHED = {AUTO.name: quantiles_and_shortfalls}


@dataclass(frozen=True)
class Plan:
    """`p` holds the probabilities of a hit."""

    p: Floats
    window: int
    volatility: Volatility
    method: Method
    request: Request
    horizon: int = 1


class Scales(NamedTuple):
    """For the days of each row, and one more. `filtered` is the fit, where one can be simulated."""

    mean: Floats
    scale: Floats
    converged: Bools
    filtered: Filtered | None = None


class Risks(NamedTuple):
    """Of the residuals: (windows, probabilities). `refusal` is why the method left some NaN."""

    quantiles: Floats
    shortfalls: Floats
    refusal: str = ""


def _unscaled(rows: Floats, plan: Plan) -> Scales:
    return _steady(rows, np.zeros((len(rows), 1)), np.ones((len(rows), 1)))


def _moments(rows: Floats, plan: Plan) -> Scales:
    seen = rows[:, : plan.window]
    unit = np.abs(seen).max(axis=1, keepdims=True)
    deviation = unit * (seen / unit).std(axis=1, ddof=1, keepdims=True)
    return _steady(rows, seen.mean(axis=1, keepdims=True), deviation)


def _steady(rows: Floats, mean: Floats, scale: Floats) -> Scales:
    daily = np.broadcast_to(scale, (len(rows), rows.shape[1] + 1))
    return Scales(mean, daily, np.ones(len(rows), np.bool_))


def _smoothed(rows: Floats, plan: Plan) -> Scales:
    found = filter_volatility(VOLATILITIES["ewma"], rows, plan.window)
    return Scales(found.mean, found.sigmas, found.converged)


def _filtered(rows: Floats, plan: Plan) -> Scales:
    found = filter_volatility(plan.volatility, rows, plan.window)
    return Scales(found.mean, found.sigmas, found.converged, found)


def empirical(residuals: Floats, plan: Plan) -> Risks:
    """The quantile as numpy interpolates it, and the mean of the values above it."""
    ascending = np.sort(residuals)
    place = (plan.window - 1) * (1 - plan.p)
    below = np.minimum(place.astype(np.int64), plan.window - 2)
    lower, upper = ascending[:, below], ascending[:, below + 1]
    quantiles = lower + (place - below) * (upper - lower)
    excesses = np.maximum(ascending[:, None, below.min() :] - quantiles[..., None], 0)
    above = np.maximum(np.count_nonzero(excesses, axis=2), 1)
    return Risks(quantiles, quantiles + excesses.sum(axis=2) / above)


def _normal(residuals: Floats, plan: Plan) -> Risks:
    z = -np.array([NormalDist().inv_cdf(p) for p in plan.p])
    beyond = np.array([NormalDist().pdf(each) for each in z]) / plan.p
    return Risks(np.tile(z, (len(residuals), 1)), np.tile(beyond, (len(residuals), 1)))


def _fitted_tail(residuals: Floats, plan: Plan) -> Risks:
    """The quantiles and shortfalls of a tail fitted to each window: in one batch where the method
    allows.
    """
    quantiles, shortfalls = np.full((2, len(residuals), plan.p.size), np.nan)
    if plan.method.name in _BATCHED and not plan.request.options:
        quantiles, shortfalls = _BATCHED[plan.method.name](np.sort(residuals)[:, ::-1], plan.p)
    refusal = ""
    for row in np.flatnonzero(np.isnan(quantiles).any(axis=1)):
        checkpoint()
        try:
            risk = fit_sample(plan.method, as_sample(residuals[row]), plan.request)._risk
        except InputError as error:
            refusal = refusal or message_of(error)
            continue
        quantiles[row] = risk.quantiles(plan.p).value
        shortfalls[row] = [risk.shortfall(p).value for p in plan.p]
        if np.isnan(quantiles[row]).any():
            refusal = refusal or risk.quantile(plan.p.min()).note
    return Risks(quantiles, shortfalls, refusal)


@dataclass(frozen=True)
class Model:
    """Both functions get a window in each row. For `scales` the days until the next fit follow."""

    name: str
    label: str
    definition: str
    scales: Callable[[Floats, Plan], Scales]
    risks: Callable[[Floats, Plan], Risks]

    @property
    def uses_method(self) -> bool:
        return self.risks is _fitted_tail

    @property
    def uses_volatility(self) -> bool:
        return self.scales is _filtered


_MODELS = (
    Model("historical", "Historical", "the window's own quantile", _unscaled, empirical),
    Model("normal", "Normal", "a normal law with the window's mean and spread", _moments, _normal),
    Model("ewma", "EWMA", "a normal law with RiskMetrics' volatility", _smoothed, _normal),
    Model("tail", "Tail", "a tail fitted to the window's losses", _unscaled, _fitted_tail),
    Model(
        "filtered",
        "Filtered tail",
        "a fitted volatility, and a tail fitted to its residuals",
        _filtered,
        _fitted_tail,
    ),
)
MODELS = {model.name: model for model in _MODELS}
# The user's own forecasts are scored like a model's, but nothing is rolled for them.
GIVEN = "given"


def model_named(name: object) -> Model:
    if not isinstance(name, str) or name not in MODELS:
        raise unknown_name("model", name, [*MODELS, GIVEN])
    return MODELS[name]
