"""A year's total in a layer, with a Poisson number of claims, and what annual terms leave of it.

Sundt (1991), "On excess of loss reinsurance with reinstatements". The total is needed only below
an amount, so each amount gets a grid of its own and one FFT.
"""

import math
from dataclasses import dataclass

import numpy as np

from tailcore._measures.layers.survival import Survival

_FEWEST_STEPS, _MOST_STEPS = 512, 1 << 16
# The transform is four times the grid and damped by exp(-_DAMPING), so nothing wraps around.
_DAMPING = 20.0


@dataclass(frozen=True)
class Year:
    """`count` claims reach the layer on average, and cost it `loss`."""

    survival: Survival
    per_year: float
    limit: float
    attachment: float
    count: float
    loss: float

    def up_to(self, amount: float) -> tuple[float, float]:
        """The mean of the year's total capped at the amount, and the chance that it gets there.

        The claim is discretized so as to keep its mean. The total is then compound Poisson, so its
        transform is exp(count × (the claim's transform - 1)), which one FFT inverts.
        """
        if amount == 0 or self.count == 0:
            return 0.0, float(amount == 0)
        if amount >= self.limit * (self.count + 10 * math.sqrt(self.count) + 30):
            return self.loss, 0.0
        step = amount / min(max(_FEWEST_STEPS, 16 * self.count), _MOST_STEPS)
        if step < self.limit < math.inf:
            # Claims that use the whole limit must fall on the grid.
            step = self.limit / math.ceil(self.limit / step)
        steps = math.ceil(amount / step - 1e-9)
        edges = self.attachment + np.minimum(step * np.arange(steps + 1), self.limit)
        # The rate of claims above each step, when each is shared between its two nearest steps.
        above = self.per_year * self.survival.integrals(edges) / step
        size = 1 << (4 * steps - 1).bit_length()
        damping = np.exp(-_DAMPING / size * np.arange(steps))
        # As differences from a year without claims, so that a remote layer keeps its digits.
        claims = np.fft.rfft(-np.diff(above, prepend=0) * damping, size)
        exceeded = -np.cumsum(np.fft.irfft(np.expm1(claims), size)[:steps] / damping)
        mean = step * exceeded.sum() - (step * steps - amount) * exceeded[-1]
        is_rounding = exceeded[-1] <= 1e-11 * self.count
        return float(mean), 0.0 if is_rounding else float(min(exceeded[-1], 1))

    def under_terms(
        self, deductible: float, reinstatements: int | None, cost: float
    ) -> tuple[float, float, float]:
        """The expected recovery, the initial pure premium, and the chance of exhaustion.

        With an aggregate deductible D and r reinstatements, the recovery is the total between D and
        D + (r + 1) limits. The premium P solves P(1 + cost × the mean amount reinstated / limit) =
        recovery.
        """
        kept = self.up_to(deductible)[0]
        if reinstatements is None:
            recovery = reinstated = max(self.loss - kept, 0)
            exhausted = 0.0
        else:
            paid, exhausted = self.up_to(deductible + (reinstatements + 1) * self.limit)
            recovery = max(min(paid, self.loss) - kept, 0)
            reinstated = (
                self.up_to(deductible + reinstatements * self.limit)[0] - kept if cost else 0
            )
        premium = recovery / (1 + cost * reinstated / self.limit) if cost else recovery
        return recovery, premium, exhausted
