"""`forecast`: the next day's Value at Risk and expected shortfall."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tailcore._base.arrays import Floats, quietly
from tailcore._base.intervals import Estimate, critical_value
from tailcore._base.messages import Caution, code_of
from tailcore._base.numbers import readable
from tailcore._data.sample import Sample, as_sample
from tailcore._fit import fit
from tailcore._result import Fit
from tailcore._volatility.filters import Filtered, Volatility, filter_volatility, volatility_named
from tailcore._volatility.likelihood import MEAN, Filter
from tailcore._volatility.losses import checked_losses, method_for_days

_A_YEAR = 250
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
    """The next day's loss: `mean` + `sigma` × a residual.

    Attributes
    ----------
    volatility : str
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

    @property
    def warning_codes(self) -> tuple[str, ...]:
        return tuple(map(code_of, self.warnings))

    def quantile(self, q: float) -> Estimate:
        """The Value at Risk: the next day's loss exceeds it with probability 1 - q."""
        return self._as_loss(self.residuals.quantile(q))

    def expected_shortfall(self, q: float) -> Estimate:
        """The mean of the next day's loss, if it exceeds the q quantile."""
        return self._as_loss(self.residuals.expected_shortfall(q))

    def _as_loss(self, residual: Estimate) -> Estimate:
        return as_loss(residual, self.mean, self.sigma, self._noise, self.residuals.confidence)

    def to_dict(self) -> dict[str, Any]:
        """For strict JSON."""
        plain = ("volatility", "mean", "sigma", "parameters", "converged")
        tail = self.residuals.to_dict()
        return {name: getattr(self, name) for name in plain} | {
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
            "Next day": f"mean {readable(self.mean)}, sigma {readable(self.sigma)}",
            "Value at Risk 99%": str(self.quantile(0.99)),
            "Expected shortfall 99%": str(self.expected_shortfall(0.99)),
        }
        lines = [f"{label:<27}{text}" for label, text in rows.items()]
        lines.append(self.residuals._about_intervals)
        return "\n".join([*lines, *(f"Warning: {warning}" for warning in self.warnings)])


def parameter_noise(forecast: Forecast) -> Floats:
    """What `as_loss` needs, beside the forecast's public figures."""
    return forecast._noise


def as_loss(
    residual: Estimate, mean: float, sigma: float, noise: Floats, confidence: float
) -> Estimate:
    """The tail's error and the volatility's are combined in quadrature."""
    value, low, high = residual.value, residual.low, residual.high
    if math.isfinite(value):
        lever = np.array([1, value])
        error = critical_value(confidence) * math.sqrt(max(lever @ noise @ lever, 0))
        low, high = value - math.hypot(value - low, error), value + math.hypot(high - value, error)
    return Estimate(mean + sigma * value, mean + sigma * low, mean + sigma * high, residual.note)


@quietly
def forecast(
    losses: ArrayLike | Sample,
    volatility: str = "gjr",
    *,
    method: str = "auto",
    k: int | str | None = None,
    confidence: float = 0.95,
    seed: int = 0,
    **options: Any,
) -> Forecast:
    """Fit the volatility, then the tail of what it leaves, for the next day's risk.

    Parameters
    ----------
    losses : array_like or Sample
        One a day, oldest first, in any unit. Gains are negative, so for returns pass -returns.
    volatility : {"gjr", "garch", "ewma"}
        "gjr" lets a loss raise the volatility more than a gain. "ewma" fits nothing.
    method, k, confidence, seed, **options
        As in `fit`, for the residuals.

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
    noise = _noise(model, found, sample.values)
    sigma = float(sigmas[-1])
    return Forecast(
        model.name,
        mean,
        sigma,
        parameters,
        sigmas[:-1].copy(),
        tail,
        converged,
        tuple(warnings),
        noise,
    )


def _noise(model: Volatility, found: Filtered, losses: Floats) -> Floats:
    """By the delta method, from the sandwich covariance of the parameters.

    An error that shifts or scales every day alike is undone by the residuals' quantile. Only the
    next day's departure from the average day counts.
    """
    if not model.free:
        return np.zeros((2, 2))
    run = Filter((losses - found.centre) / found.unit, found.parameters)
    sigmas = np.sqrt(run.variances[0])
    residuals = run.errors[0] / sigmas[:-1]
    shifts = model.basis.T @ (np.eye(5)[:, MEAN, None] / sigmas)
    scales = model.basis.T @ (run.derivatives()[0] / (2 * sigmas**2))
    shift, scale = shifts[:, :-1], scales[:, :-1]
    scores = shift * residuals + scale * (residuals**2 - 1)
    information = shift @ shift.T + 2 * scale @ scale.T
    departures = np.array([shifts[:, -1] - shift.mean(axis=1), scales[:, -1] - scale.mean(axis=1)])
    influence = departures @ np.linalg.pinv(information, hermitian=True) @ scores
    noise: Floats = influence @ influence.T
    return noise
