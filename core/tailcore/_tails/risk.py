"""Risk measures: from the fitted tail above the threshold, and from the sample below it."""

import math
from dataclasses import dataclass

import numpy as np

from tailcore._base.arrays import Floats, Ints
from tailcore._base.intervals import Band, Estimate, only_estimate, undefined
from tailcore._base.messages import Caution, Message, joined
from tailcore._data.sample import Sample, years_covered
from tailcore._tails import Tail
from tailcore._tails.parametric import GeneralizedParetoTail

FROM_SAMPLE = Caution(
    "from_sample",
    "This lies below the threshold, so it comes from the sample itself, not from the fit.",
)
PARTLY_FROM_SAMPLE = Caution(
    "from_sample", "This starts below the threshold, so that part comes from the sample itself."
)
NO_INTERVAL = Caution("no_interval", "There is no interval, because γ has none.")
_NO_MEAN = Caution(
    "no_mean", "The expected shortfall is infinite: with γ of 1 or more the tail has no mean."
)
MAYBE_NO_MEAN = Caution("no_upper_limit", "There is no upper limit, because γ may be 1 or more.")
_TOO_UNCERTAIN = Caution(
    "no_upper_limit", "There is no upper limit, because γ is too uncertain at this k."
)
_SMALLEST_LOG_P = -700.0
# 1 - q is rounded, and must not fall on the wrong side of k/n or of a limit because of it.
_SLACK = 1 + 1e-9
# Ten times rarer than the largest value is as far as the intervals' coverage has been measured.
_FARTHEST = 10


@dataclass(frozen=True)
class Risk:
    """`z` is the critical value for what is read off the sample: by Kaplan-Meier, if censored.

    `amount` is the threshold, where that is not the (k+1)-th largest value. `count_error` is the
    standard error of ln(the sample's values a year).
    """

    sample: Sample
    tail: Tail
    k: int
    gamma: Estimate
    z: float
    amount: float | None = None
    count_error: float = 0.0

    @property
    def descending(self) -> Floats:
        return self.sample._ordered.values

    @property
    def threshold(self) -> float:
        """Minus infinity for a fit of all the values."""
        if self.amount is not None:
            return self.amount
        return float(self.descending[self.k]) if self.k < self.descending.size else -math.inf

    @property
    def rate(self) -> float:
        return self.sample._ordered.rate(np.array([self.k])).item()

    @property
    def count_factors(self) -> tuple[float, float]:
        """The limits of the values a year, over their estimate.

        They are a Poisson count's exact limits, by Wilson and Hilferty's approximation.
        """
        if not self.count_error:
            return 1.0, 1.0
        count = self.count_error**-2

        def limit(events: float, side: int) -> float:
            root = 1 - 1 / (9 * events) + side * self.z / (3 * math.sqrt(events))
            return events * max(root, 0.1) ** 3 / count

        return limit(count, -1), limit(count + 1, 1)

    def quantiles(self, p: Floats) -> Band:
        """The values that are exceeded with the chances p: from the tail, or below it from the
        sample.
        """
        band = Band(*np.full((3, p.size), np.nan))
        fitted = p <= self.rate * _SLACK
        for chosen, source in ((fitted, self.tail.quantile), (~fitted, self._sample_quantiles)):
            if chosen.any():
                for target, part in zip(band, source(p[chosen]), strict=True):
                    target[chosen] = part
        # The spacing estimator's curve does not start at the threshold, and may start below it.
        for curve in (band.value, band.high):
            np.maximum(curve, self.threshold, out=curve, where=fitted)
        return band

    def quantile(self, p: float) -> Estimate:
        return self._explained(self.quantiles(np.array([p])), p)

    def shortfall(self, p: float) -> Estimate:
        if p <= self.rate * _SLACK:
            band, note = self.tail.shortfall(np.array([p])), ""
        else:
            band, note = self._shortfall_with_body(p), PARTLY_FROM_SAMPLE
        if np.isposinf(band.value).any():
            note = _NO_MEAN
        elif np.isposinf(band.high).any():
            note = joined(note, MAYBE_NO_MEAN)
        return self._explained(band, p, note)

    def exceedance(self, level: float) -> Estimate:
        """The chance of exceeding the level. Its limits are where the quantile's limits cross the
        level.
        """
        seen = self._sample_exceedance(level)
        if level < self.threshold:
            return seen
        # A fit of all the values may hold a share of them at exactly one level, as dry years at 0.
        above = math.nextafter(level, math.inf) if self.threshold == -math.inf else level
        value, low, high = (self._crossing(above, side) for side in range(3))
        if math.isnan(value):
            return undefined(self.why_undefined())
        if high >= self.rate:
            high = max(high, seen.high)
        if value == 0:
            note = "The fitted tail ends below this value, or makes it too rare to compute."
            return Estimate(value, low, high, note)
        if math.isnan(low + high):
            return Estimate(value, low, high, NO_INTERVAL)
        return Estimate(value, min(low, value), high, self.far_note(value))

    def _explained(self, band: Band, p: float, note: str = "") -> Estimate:
        """The estimate, with a note on whatever is undefined, infinite or far beyond the data."""
        if np.isnan(band.value).any():
            return undefined(self.why_undefined())
        if p > self.rate * _SLACK:
            return only_estimate(band, note or FROM_SAMPLE)
        if np.isnan(band.low).any() and not note:
            note = NO_INTERVAL
        elif np.isposinf(band.high).any() and not note:
            note = _TOO_UNCERTAIN
        return only_estimate(band, joined(note, self.far_note(p)))

    def far_note(self, p: float) -> str:
        n, noun = self.descending.size, "values"
        if (years := years_covered(self.sample)) is not None:
            n, noun = years, "years"
        if n * p * _FARTHEST * _SLACK >= 1:
            return ""
        return Caution(
            "far_beyond",
            "This lies far beyond the data, {times:,.3g} times rarer than the largest of the {n:,} "
            "{noun}, so it rests on the tail keeping its shape; treat it as a rough guide, and "
            "read the whole interval.",
            times=1 / (n * p),
            n=n,
            noun=noun,
        )

    def why_undefined(self) -> str:
        if isinstance(self.tail, GeneralizedParetoTail):
            return "The fitted tail has no positive scale at this k; choose a larger k."
        if self.gamma.value <= 0:
            return Message(
                "This method extrapolates only a heavy tail, and γ is not above 0; use "
                "{method[gpd]}."
            )
        return (
            "The quantile estimator breaks down at this k, through ties or too large a bias "
            "correction; choose a smaller k, or another way to extrapolate."
        )

    def _sample_quantiles(self, p: Floats) -> Band:
        """Interpolated as numpy and R do, between order statistics that bracket the quantile."""
        values, n = self.descending, self.descending.size
        if self.sample._ordered.censored is not None:
            return self._kaplan_meier_quantiles(p)
        below = np.minimum(((n - 1) * p).astype(np.int64), n - 2)
        share = (n - 1) * p - below
        value = np.minimum(
            values[below] + share * (values[below + 1] - values[below]), self.threshold
        )
        spread = self.z * np.sqrt(n * p * (1 - p))
        deep = np.ceil(n * p + spread).astype(np.int64)
        shallow = np.floor(n * p - spread).astype(np.int64) - 1
        low = np.where(deep < n, values[np.minimum(deep, n - 1)], -np.inf)
        return Band(value, low, np.where(shallow >= 0, values[np.maximum(shallow, 0)], np.inf))

    def _kaplan_meier_quantiles(self, p: Floats) -> Band:
        """The least value whose chance of being exceeded, or a limit of that, is at most p."""
        padded = np.r_[np.inf, self.descending, -np.inf]
        value, low, high = (
            padded[np.searchsorted(np.maximum.accumulate(chances), p * _SLACK, side="right")]
            for chances in self.seen(np.arange(self.descending.size + 1))
        )
        return Band(np.clip(value, padded[-2], self.threshold), low, high)

    def _shortfall_with_body(self, p: float) -> Band:
        """The mean beyond a quantile below the threshold: the tail's mean and the sample's, each by
        its chance.
        """
        values, ordered = self.descending, self.sample._ordered
        chances, n = ordered.survival, ordered.n
        whole = min(int(np.searchsorted(chances, p, side="right")) - 1, n - 1)
        masses = np.diff(chances)
        body = (
            masses[self.k : whole] @ values[self.k : whole] + (p - chances[whole]) * values[whole]
        )
        capped = np.clip(values, values[whole], self.threshold) - values[whole]
        unit = capped[0] or 1.0
        masses[0] += chances[0]
        spread = masses @ (capped / unit - masses @ capped / unit) ** 2
        # Censoring leaves fewer values than the chances stand for.
        error = self.z * unit * math.sqrt(spread * self.rate / self.k) / p
        top = self.tail.shortfall(np.array([self.rate]))
        value, low, high = ((self.rate * part + body) / p for part in top)
        # The body's error moves with the threshold's, so the two add rather than cancel.
        return Band(value, low - error, high + error)

    def _sample_exceedance(self, level: float) -> Estimate:
        above = np.count_nonzero(self.descending > level)
        return only_estimate(self.seen(np.array([above])), FROM_SAMPLE)

    def seen(self, counts: Ints) -> Band:
        """The chance of being among so many of the largest values, with Wilson's interval."""
        ordered = self.sample._ordered
        share, size = ordered.rate(counts), np.full(counts.size, float(ordered.n))
        if ordered.censored is not None:
            # The number of uncensored values that would be as precise.
            worth = (1 - share) / (share * ordered.greenwood[counts])
            size = np.where(worth > 0, worth, size)
        pull = self.z**2 / size
        middle = (share + pull / 2) / (1 + pull)
        error = np.sqrt(pull * (share * (1 - share) + pull / 4)) / (1 + pull)
        return Band(share, np.clip(middle - error, 0, share), np.clip(middle + error, share, 1))

    def _crossing(self, level: float, side: int) -> float:
        """The largest p at which the quantile, or one of its limits, reaches the level."""
        start, stop = math.log(self.rate), _SMALLEST_LOG_P
        for _ in range(10):
            grid = np.linspace(start, stop, 33)
            curve = self.tail.quantile(np.exp(grid))[side]
            if np.isnan(curve[0]):
                return math.nan
            reached = np.flatnonzero(curve >= level)
            if reached.size == 0:
                return 0.0 if stop == _SMALLEST_LOG_P else math.exp(stop)
            if reached[0] == 0:
                return self.rate if start == math.log(self.rate) else math.exp(start)
            start, stop = grid[reached[0] - 1], grid[reached[0]]
        return math.exp(stop)
