"""A year's total in a layer, with a Poisson number of claims, and what annual terms leave of it.

Sundt (1991), "On excess of loss reinsurance with reinstatements". The total is needed only below
an amount, so each amount gets a grid of its own and one FFT.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tailcore._base.arrays import Floats
from tailcore._measures.layers.survival import Survival
from tailcore._measures.layers.terms import Terms

_FEWEST_STEPS, _MOST_STEPS = 512, 1 << 16
# The transform is four times the grid and damped by exp(-_DAMPING), so nothing wraps around.
_DAMPING = 20.0
_PARTS = 800  # of the limit, for a claim's mean square
RARE_YEAR = 0.005  # the chance of the 1-in-200 year


class Total(NamedTuple):
    """The chance that a year's total exceeds each multiple of `step`, up to `amount`."""

    amount: float
    step: float
    exceeded: Floats

    def mean(self, power: int = 1, start: float = 0.0) -> float:
        """The mean of a power of the part that lies between `start` and the amount."""
        edges = np.clip(self.step * np.arange(self.exceeded.size + 1), start, self.amount) - start
        return float(self.exceeded @ np.diff(edges**power))

    def quantile(self, chance: float) -> float:
        """The least total that is exceeded with at most that chance; the amount if none is."""
        return min(self.step * np.count_nonzero(self.exceeded > chance), self.amount)


class Outcome(NamedTuple):
    """Of a year's recovery: what the layer pays after its annual terms."""

    recovery: float
    premium: float
    exhaustion: float
    standard_deviation: float
    one_in_200: float


@dataclass(frozen=True)
class Year:
    """`count` claims reach the layer on average, and cost it `loss`."""

    survival: Survival
    per_year: float
    limit: float
    attachment: float
    count: float
    loss: float

    @property
    def _out_of_reach(self) -> float:
        """A total that no year comes near."""
        return self.limit * (self.count + 10 * math.sqrt(self.count) + 30)

    @property
    def _median_claim(self) -> float:
        """Of the part above the attachment, of the claims that reach it."""
        return self.survival.amount_exceeded(self.count / self.per_year / 2) - self.attachment

    def total(self, amount: float, longest_step: float = math.inf) -> Total:
        """The year's total, as far as an amount above 0.

        The claim is discretized so as to keep its mean. The total is then compound Poisson, so its
        transform is exp(count × (the claim's transform - 1)), which one FFT inverts.
        """
        step = amount / min(max(_FEWEST_STEPS, 16 * self.count, amount / longest_step), _MOST_STEPS)
        if step < self.limit < math.inf:
            # Claims that use the whole limit must fall on the grid.
            step = self.limit / math.ceil(self.limit / step)
        steps = math.ceil(amount / step - 1e-9)
        edges = self.attachment + np.minimum(step * np.arange(steps + 1), self.limit)
        # The rate of claims above each step, when each is shared between its two nearest steps.
        above = self.per_year * self.survival.integrals(edges) / step
        # A power of two times a number up to 16, which the FFT takes quickly.
        unit = 1 << max((4 * steps).bit_length() - 4, 0)
        size = unit * math.ceil(4 * steps / unit)
        damping = np.exp(-_DAMPING / size * np.arange(steps))
        # As differences from a year without claims, so that a remote layer keeps its digits.
        claims = np.fft.rfft(-np.diff(above, prepend=0) * damping, size)
        exceeded = -np.cumsum(np.fft.irfft(np.expm1(claims), size)[:steps] / damping)
        return Total(amount, step, exceeded)

    def up_to(self, amount: float) -> float:
        """The mean of the year's total, capped at the amount."""
        if amount >= self._out_of_reach:
            return self.loss
        return self.total(amount).mean() if amount > 0 else 0.0

    def under_terms(self, terms: Terms) -> Outcome:
        """With an aggregate deductible D, the recovery is the part of the total from D up to D plus
        the most that a year pays. All of that but the last limit is reinstated. The initial premium
        P solves P(1 + cost × the mean amount reinstated / limit) = recovery.
        """
        if self.count == 0:
            return Outcome(0.0, 0.0, 0.0, 0.0, 0.0)
        deductible, most = terms.aggregate_deductible, terms.most_in_a_year
        below = self.total(deductible) if 0 < deductible < self._out_of_reach else None
        kept = below.mean() if below else self.up_to(deductible)
        total = None
        if deductible + most < self._out_of_reach:
            total = self.total(deductible + most)
            recovery = max(min(total.mean(), self.loss) - kept, 0)
            is_rounding = total.exceeded[-1] <= 1e-11 * self.count
            exhausted = 0.0 if is_rounding else float(min(total.exceeded[-1], 1))
            # Sharing a claim between two steps adds to its variance, unless they are short.
            if total.step > (fine := self._median_claim / 3) > 0:
                total = self.total(deductible + most, fine)
            variance = total.mean(2, deductible) - total.mean(1, deductible) ** 2
        else:
            recovery, exhausted = max(self.loss - kept, 0), 0.0
            # With K = min(Z, D) and the recovery R = Z - K, Z² = K² + 2DR + R².
            square = self._variance() + self.loss**2 - (below.mean(2) if below else 0)
            variance = square - 2 * deductible * recovery - recovery**2 if recovery else 0.0
            variance = math.inf if recovery == math.inf else variance
        premium, cost = recovery, terms.reinstatement_cost
        if cost:
            reinstated = self.up_to(deductible + max(most - self.limit, 0)) - kept
            premium /= 1 + cost * reinstated / self.limit
        rare = most
        if exhausted <= RARE_YEAR:
            rare = min(max(self._rare_total(total) - deductible, 0), most)
        return Outcome(recovery, premium, exhausted, math.sqrt(max(variance, 0)), float(rare))

    def _variance(self) -> float:
        """Of the year's total, which is the claims' rate times their mean square."""
        is_endless = self.limit == math.inf and self.survival.chances[-1] > 0
        if is_endless and self.survival.powers[-1] <= 2:
            return math.inf
        usual = self._median_claim
        reach = min(self.limit, 1e15 * usual)
        parts = np.append(0, np.geomspace(1e-3 * min(usual, reach) or reach * 1e-6, reach, _PARTS))
        chances = self.survival.integrals(self.attachment + parts)
        square = chances @ (parts[1:] + parts[:-1])
        if is_endless:
            # Beyond the parts the tail is a power law.
            beyond = self.survival.at(self.attachment + parts[-1:]).item()
            square += 2 * beyond * reach**2 / (self.survival.powers[-1] - 2)
        return float(self.per_year * square)

    def _rare_total(self, known: Total | None) -> float:
        """The 1-in-200 year's total: from a known grid if that is fine enough, and otherwise from
        one that is widened until it reaches that total.
        """
        if -math.expm1(-self.count) <= RARE_YEAR:
            return 0.0
        if known and (found := known.quantile(RARE_YEAR)) >= known.step * _FEWEST_STEPS / 4:
            return found
        one_claim = self.survival.amount_exceeded(RARE_YEAR / self.per_year) - self.attachment
        if (largest := min(one_claim, self.limit)) == math.inf:
            return math.inf
        usual = self.per_year * self.survival.integrals(self.attachment + np.array([0, largest]))
        amount = usual.item() + 4 * math.sqrt(usual.item() * largest) + 1.5 * largest
        while (found := self.total(amount).quantile(RARE_YEAR)) == amount < math.inf:
            amount *= 3
        return found
