"""`forecast`: the Value at Risk and expected shortfall of the next day, or of several."""

import math
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tailcore._base.arrays import Floats, quietly
from tailcore._base.intervals import Estimate
from tailcore._base.messages import Caution, code_of
from tailcore._base.numbers import readable
from tailcore._base.options import checked_seed
from tailcore._data.dates import date_text
from tailcore._data.sample import Sample, as_sample
from tailcore._fit import fit
from tailcore._result import Fit
from tailcore._volatility.filters import filter_volatility, volatility_named
from tailcore._volatility.horizon import HORIZON, Sums, simulate_horizon
from tailcore._volatility.losses import checked_losses, last_date, method_for_days
from tailcore._volatility.noise import as_loss, noise_of

_A_YEAR = 250
_FEWEST_PERIODS = 20
_NOT_CONVERGED = Caution(
    "not_converged",
    "The fit of the volatility did not converge, so the next day's figures may be wrong; look for "
    "stale prices or a mistyped one, or choose the volatility ewma.",
)
_SHORT = Caution(
    "short_series",
    "There are fewer than {days} days, too few to fit the volatility well; give about 1,000.",
    days=_A_YEAR,
)


@dataclass(frozen=True, repr=False, eq=False)
class Forecast:
    """The next day's loss: `mean` + `sigma` × a residual. Or the sum of `horizon` such days.

    Attributes
    ----------
    volatility : str
    horizon : int
        The days that `quantile` and `expected_shortfall` are for.
    after : numpy.datetime64 or None
        The date of the last loss, which those days follow.
    mean, sigma : float
        Of the next day's loss.
    parameters : dict
        Of s² = omega + (a, plus g after a loss) e² + b s², where e is the loss less the mean.
    sigmas : ndarray
        The volatility on each day of the data.
    residuals : Fit
        The tail of e/s.
    converged : bool
    warnings, warning_codes : tuple of str

    Examples
    --------
    >>> import numpy as np, tailcore
    >>> tomorrow = tailcore.forecast(np.random.default_rng(1).standard_t(5, 1000))
    >>> tomorrow.quantile(0.99).value < tomorrow.expected_shortfall(0.99).value
    True
    """

    volatility: str
    mean: float
    sigma: float
    parameters: dict[str, float]
    sigmas: Floats
    residuals: Fit
    converged: bool
    warnings: tuple[Caution, ...]
    # What the parameters' errors add, in sigmas: the covariance of a shift and of a log scale.
    _noise: Floats = field(repr=False)
    horizon: int = 1
    after: np.datetime64 | None = None
    _sums: Sums | None = field(default=None, repr=False)
    _next_day: "Forecast | None" = field(default=None, repr=False)

    @property
    def warning_codes(self) -> tuple[str, ...]:
        return tuple(map(code_of, self.warnings))

    def quantile(self, q: float) -> Estimate:
        """The Value at Risk: the loss over the horizon exceeds it with probability 1 - q."""
        return self._as_loss((self._sums or self.residuals).quantile(q))

    def expected_shortfall(self, q: float) -> Estimate:
        """The mean of the loss over the horizon, if it exceeds the q quantile."""
        return self._as_loss((self._sums or self.residuals).expected_shortfall(q))

    def _as_loss(self, residual: Estimate) -> Estimate:
        mean = self.horizon * self.mean
        return as_loss(residual, mean, self.sigma, self._noise, self.residuals.confidence)

    def to_dict(self) -> dict[str, Any]:
        """For strict JSON."""
        plain = ("volatility", "mean", "sigma", "parameters", "converged", "horizon")
        tail = self.residuals.to_dict()
        return {name: getattr(self, name) for name in plain} | {
            "after": None if self.after is None else date_text(self.after),
            "residuals": {name: tail[name] for name in ("method", "k", "threshold", "gamma")},
            "warnings": [str(each) for each in self.warnings],
            "warning_codes": list(self.warning_codes),
        }

    def _summary(self) -> dict[str, str]:
        tail = self.residuals
        numbers = (f"{name} {readable(value)}" for name, value in self.parameters.items())
        return {
            "Volatility": volatility_named(self.volatility).label,
            "Parameters": ", ".join(numbers),
            "Residuals' tail": f"{tail.method}, k = {tail.k:,}, γ = {tail.gamma}",
        }

    def __repr__(self) -> str:
        rows = self._summary() | {
            "Next day": f"mean {readable(self.mean)}, sigma {readable(self.sigma)}"
        }
        if self.after is not None:
            rows["After"] = date_text(self.after)
        if self.horizon > 1:
            rows["Horizon"] = f"the sum of {self.horizon} days, simulated"
        rows["Value at Risk 99%"] = str(self.quantile(0.99))
        if self.horizon > 1:
            rows["By the square-root rule"] = readable(square_root_rule(self, "quantile", 0.99))
        rows["Expected shortfall 99%"] = str(self.expected_shortfall(0.99))
        lines = [f"{label:<27}{text}" for label, text in rows.items()]
        lines.append(self.residuals._about_intervals)
        return "\n".join([*lines, *(f"Warning: {warning}" for warning in self.warnings)])


def next_day_of(forecast: Forecast) -> Forecast:
    """The same fit, for one day ahead."""
    return forecast._next_day or forecast


def square_root_rule(forecast: Forecast, measure: str, q: float) -> float:
    """The next day's figure, times the root of the horizon."""
    one_day: Estimate = getattr(next_day_of(forecast), measure)(q)
    return math.sqrt(forecast.horizon) * one_day.value


def stored_parts(forecast: Forecast) -> dict[str, Floats]:
    """What R keeps beside the public figures, to answer later questions with the same numbers."""
    if (sums := forecast._sums) is None:
        return {"noise": forecast._noise}
    return {"noise": forecast._noise, "chances": sums.chances, "sums": sums.table.ravel()}


@quietly
def forecast(
    losses: ArrayLike | Sample,
    volatility: str = "gjr",
    *,
    horizon: int = 1,
    method: str = "auto",
    k: int | str | None = None,
    confidence: float = 0.95,
    seed: int = 0,
    **options: Any,
) -> Forecast:
    """Fit the volatility, then the tail of what it leaves, for the coming days' risk.

    Parameters
    ----------
    losses : array_like or Sample
        One a day, oldest first, in any unit. Gains are negative, so for returns pass -returns.
    volatility : {"gjr", "garch", "ewma"}
        "gjr" lets a loss raise the volatility more than a gain. "ewma" fits nothing.
    horizon : int
        The days whose losses are summed, at most 250. Beyond one day the model is simulated.
    method, k, confidence, seed, **options
        As in `fit`, for the residuals. The seed also fixes the simulation.

    References
    ----------
    McNeil and Frey (2000), "Estimation of tail-related risk measures for heteroscedastic
    financial time series: an extreme value approach".

    Examples
    --------
    >>> import numpy as np, tailcore
    >>> calm = np.random.default_rng(1).standard_t(5, 1000)
    >>> storm = np.append(calm, [4.0, -5.0, 6.0] * 7)
    >>> tailcore.forecast(storm).sigma > 2 * tailcore.forecast(calm).sigma
    True
    """
    model, sample = volatility_named(volatility), as_sample(losses)
    horizon = int(HORIZON._checked(horizon))
    method, doubts = method_for_days(method).name, checked_losses(sample, sample.n)
    # Trying one k after another on a Sample fits its volatility once.
    found = sample._ordered.remember(
        model, lambda: filter_volatility(model, sample.values[None], sample.n)
    )
    mean, sigmas, converged = found.mean.item(), found.sigmas[0], bool(found.converged[0])
    residuals = (sample.values - mean) / sigmas[:-1]
    tail = fit(residuals, method, k=k, confidence=confidence, seed=seed, **options)
    warnings = [] if converged else [_NOT_CONVERGED]
    warnings += doubts
    if sample.n < _A_YEAR and model.free:
        warnings.append(_SHORT)
    warnings += [Caution(code_of(w), "In the residuals: {text}", text=w) for w in tail.warnings]
    _, omega, gain, loss, b = np.maximum(found.parameters[0], 0).tolist()
    parameters = {"omega": omega * found.unit.item() * found.unit.item(), "a": gain, "b": b}
    if len(set(model.free)) == len(found.parameters[0]):
        parameters["g"] = loss - gain
    sigma = float(sigmas[-1])
    next_day = Forecast(
        model.name,
        mean,
        sigma,
        parameters,
        sigmas[:-1].copy(),
        tail,
        converged,
        tuple(warnings),
        noise_of(model, found, sample.values, 1),
        after=last_date(sample),
    )
    if horizon == 1:
        return next_day
    if sample.n < _FEWEST_PERIODS * horizon:
        warnings.append(_long_horizon(sample.n, horizon))
    return replace(
        next_day,
        horizon=horizon,
        warnings=tuple(warnings),
        _noise=noise_of(model, found, sample.values, horizon),
        _sums=simulate_horizon(tail, residuals, found.weights[0, -1], horizon, checked_seed(seed)),
        _next_day=next_day,
    )


def _long_horizon(days: int, horizon: int) -> Caution:
    return Caution(
        "long_horizon",
        "The {days:,} days hold only {periods:,} periods of {horizon} days, so the forecast rests "
        "on the model and on the past drift, and cannot be tested; treat it as a rough guide.",
        days=days,
        periods=days // horizon,
        horizon=horizon,
    )
