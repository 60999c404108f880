"""The generalized Pareto likelihood with censoring, an exact threshold and profile intervals."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from tailcore._base.arrays import Floats, Ints, at_levels
from tailcore._base.errors import InputError
from tailcore._base.intervals import Band, Estimate
from tailcore._data.sample import FEWEST_VALUES
from tailcore._estimators import references
from tailcore._estimators.likelihood import PortML
from tailcore._kernels.likelihood import port_ml
from tailcore._likelihood.course import parameters_of
from tailcore._likelihood.families import GENERALIZED_PARETO
from tailcore._likelihood.model import Model
from tailcore._likelihood.observations import Observations, points
from tailcore._likelihood.profile import Region
from tailcore._likelihood.ridge import maximum
from tailcore._likelihood.tails import profile_tail
from tailcore._tails import Tail
from tailcore._tails.parametric import GeneralizedParetoTail


class GeneralizedPareto(PortML):
    name = "gpd"
    label = "Generalized Pareto (profile)"
    reference = references.COLES
    advice = "The usual fit above a threshold: any tail, capped or open claims, profile intervals."
    rules = ("plug_in", "largest_run", "bootstrap")
    takes_censored = takes_truncated = True
    interval = "profile"
    takes_threshold = True
    takes_trend = True

    def _top(self, k: int) -> Floats:
        """The k largest values and the threshold."""
        values = self.sample.values
        return values[: k + 1] if self.threshold is None else np.append(values[:k], self.threshold)

    @property
    def largest_k(self) -> int:
        return self.sample.n - (self.threshold is None)

    def gamma(self, k: Ints) -> Floats:
        return self.estimate(k)

    def _solve(self, k: Ints) -> tuple[Floats, Floats]:
        """Below the highest truncation, only a single level is solved: a path has none there."""
        gamma, alpha = port_ml(top := self._top(int(k[-1])), k, self.sample.censored)
        if self.sample.thresholds is None:
            return gamma, alpha
        is_truncated = top[k] < self.sample.thresholds[-1]
        gamma[is_truncated] = alpha[is_truncated] = np.nan
        if k.size == 1 and is_truncated[0] and self.sample.uncensored(k)[0] >= FEWEST_VALUES:
            with suppress(InputError):
                model = self._model(int(k[0]))
                gamma[0], per_scale = maximum(model).points[0]
                alpha[0] = gamma[0] * per_scale / model.spread
        return gamma, alpha

    def _model(self, k: int) -> Model:
        top, censored, thresholds = self._top(k), self.sample.censored, self.sample.thresholds
        flags = np.zeros(k, np.bool_) if censored is None else censored[:k]
        floors = np.empty(0) if thresholds is None else thresholds[thresholds > top[-1]]
        observed = Observations(
            points(top[:-1][~flags]), points(top[:-1][flags]), truncated_at=points(floors)
        )
        return Model.of(GENERALIZED_PARETO, observed, threshold=float(top[-1]))

    def variance(self, gamma: Floats, k: Ints) -> Floats:
        if self.sample.censored is None:
            return super().variance(gamma, k)
        return np.where(gamma > -0.5, self._censored_noise(gamma, k)[0], np.nan)

    def _censored_noise(self, gamma: Floats, k: Ints) -> tuple[Floats, Floats, Floats]:
        """k times the variances of γ and ln(scale), and their covariance, for a path.

        The information is a sum over the uncensored values of terms in exp(-γt), where t is the
        depth ln(rate/survival). The depths are taken as gamma distributed: they are exponential
        under random censoring, and near enough under a limit.
        """
        sample = self.sample
        assert sample.censored is not None
        count = sample.uncensored(k)
        logs = np.where(sample.censored, 0, np.log(sample.survival[1:] + sample.survival[:-1]))
        mean, square = (at_levels(np.cumsum(each), k) / count for each in (logs, logs**2))
        depth = np.log(2 * sample.rate(k)) - mean
        unit = (square - mean**2) / depth
        gamma = np.where(gamma == 0, 1e-9, gamma)
        shape, x = depth / unit, gamma * unit
        of_gamma = gamma**2 / -np.expm1(-shape * np.log1p(x**2 / (1 + 2 * x))) * k / count
        lean = np.expm1(shape * np.log1p(x / (1 + x))) / gamma
        return of_gamma, (1 + 2 * x) ** shape * k / count + lean**2 * of_gamma, -lean * of_gamma

    def tail(self, gamma: Floats, k: Ints, z: float) -> Tail:
        tail = super().tail(gamma, k, z)
        if self.sample.censored is None:
            return tail
        assert isinstance(tail, GeneralizedParetoTail)
        return replace(
            tail,
            rate=self.sample.rate(k),
            noise=self._censored_noise(gamma, k),
            rate_noise=self.sample.rate_noise(k),
        )

    def answer(self, gamma: Floats, k: Ints, z: float) -> tuple[Band, Tail]:
        model, scale = self._model(int(k[0])), gamma / self._solution(k)[1]
        # The maximum has been found already, as a rule by the path's kernel.
        region = Region.of(model, z, np.append(gamma, model.spread / scale))
        rate_error = z * np.sqrt(self.sample.rate_noise(k) / k).item()
        tail = profile_tail(region, self.sample.rate(k).item(), rate_error)
        self.parameters, self.log_likelihood = parameters_of(region), region.log_likelihood
        self.region = region
        if region.is_open:
            self.parameters = {
                name: Estimate(x.value, np.nan, np.nan) for name, x in self.parameters.items()
            }
        return tail.gamma, tail

    def why_no_interval(self) -> str:
        return (
            "γ has no interval, because values tied with the threshold leave the likelihood "
            "without a bound; set a threshold between two values."
        )
