"""The chance of exceeding every positive amount, under a fit and under each of its limits.

Whatever the method, its quantile curve is tabulated once and joined by power laws, which are exact
for a Pareto tail and within about 1e-5 of any other. Below the threshold are the sample's steps.
"""

from dataclasses import dataclass

import numpy as np

from tailcore._base.arrays import Floats, Ints
from tailcore._tails.risk import Risk

# ln(rate/p): close together where layers lie, then out to where any tail has found its slope.
# The first are for a fit of all the values, whose curve is steep at its lower end.
_DEPTHS = np.r_[
    0, np.geomspace(1e-7, 0.08, 70), np.arange(0.09, 6, 0.0125), np.geomspace(6, 100, 200)
]


@dataclass(frozen=True)
class Survival:
    """From each of the ascending `amounts` to the next, chance × (t/amount)^-power.

    The first amount is 0, and the last piece has no end.
    """

    amounts: Floats
    chances: Floats
    powers: Floats

    def at(self, t: Floats) -> Floats:
        return self._within(self._piece(t), t)

    def amount_exceeded(self, chance: float) -> float:
        """The least amount that is exceeded with at most that chance."""
        if not (above := np.flatnonzero(self.chances > chance)).size:
            return 0.0
        piece = above[-1]
        end = self.amounts[piece + 1] if piece + 1 < self.amounts.size else np.inf
        if self.powers[piece] == 0:
            return float(end)
        growth = (self.chances[piece] / chance) ** (1 / self.powers[piece])
        return float(min(self.amounts[piece] * growth, end))

    def integrals(self, edges: Floats) -> Floats:
        """From each of the ascending edges to the next; the last may be infinite."""
        first, last = self._piece(edges[[0, -1]])
        cuts = np.sort(np.r_[edges, self.amounts[first + 1 : last + 1]], kind="stable")
        starts, widths = cuts[:-1], np.diff(cuts)
        piece = self._piece(starts)
        heights, powers = self._within(piece, starts), self.powers[piece]
        growth = np.where(powers == 1, 1e-100, 1 - powers)
        bent = starts * np.expm1(growth * np.log1p(widths / starts)) / growth
        areas = np.where(heights * widths > 0, heights * np.where(powers == 0, widths, bent), 0)
        return np.add.reduceat(np.append(areas, 0), np.searchsorted(cuts, edges))[:-1]

    def _piece(self, t: Floats) -> Ints:
        return np.searchsorted(self.amounts, t, side="right") - 1

    def _within(self, piece: Ints, t: Floats) -> Floats:
        powers = self.powers[piece]
        return self.chances[piece] * np.where(powers == 0, 1, (t / self.amounts[piece]) ** -powers)


def survivals(risk: Risk, least: float) -> list[Survival | None]:
    """Of the estimate and its two limits, right from `least` up; None where undefined."""
    ascending = risk.descending[::-1]
    p = np.minimum(risk.rate * np.exp(-_DEPTHS), 1 - 1e-12)
    found: list[Survival | None] = []
    for side, curve in enumerate(risk.tail.quantile(p)):
        if np.isnan(curve[0]):
            found.append(None)
            continue
        start = max(risk.threshold, curve[0], 0)
        steps = ascending[slice(*np.searchsorted(ascending, [least, start]))]
        steps = np.append(0, np.unique(steps[steps > 0]))
        above = ascending.size - np.searchsorted(ascending, np.maximum(steps, least), side="right")
        chances = risk.seen(above)[side]
        # Between the threshold and a curve that starts above it, the chance is at least the rate.
        chances = chances if side == 1 else np.maximum(chances, risk.rate)
        found.append(_join_body_and_tail(steps, chances, start, curve, p))
    return found


def _join_body_and_tail(
    steps: Floats, chances: Floats, start: float, curve: Floats, p: Floats
) -> Survival:
    """One Survival from the sample's steps below `start`, and the fitted quantiles `curve` at the
    chances p above it.
    """
    curve = np.maximum.accumulate(np.where(np.isnan(curve), np.inf, curve))
    finite = np.isfinite(curve)
    overflows, curve, p = not finite.all(), curve[finite], p[finite]
    if not curve.size:
        return Survival(steps, chances, np.zeros(steps.size))
    # Within rounding of its end, a bounded tail stops.
    rises = np.diff(curve) > 1e-13 * np.abs(curve[1:])
    powers = np.where(rises, -np.diff(np.log(p)) / np.log(curve[1:] / curve[:-1]), 0)
    powers = np.nan_to_num(powers, posinf=0)
    if rises.size and not rises[-1] and not overflows:
        p = np.append(p[:-1], 0)
    fitted = Survival(curve, p, np.append(powers, powers[-1:] if powers.size else 0))
    piece = fitted._piece(np.array([start]))
    later = slice(piece.item() + 1, None)
    return Survival(
        np.r_[steps, start, curve[later]],
        np.r_[chances, fitted.at(np.array([start])), p[later]],
        np.r_[np.zeros(steps.size), fitted.powers[piece], fitted.powers[later]],
    )
