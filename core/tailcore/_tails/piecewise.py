"""The tail of `auto` and `power_law`: the local index, integrated upwards from the threshold."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from tailcore._base.arrays import Floats, Ints
from tailcore._base.intervals import Band
from tailcore._base.storing import stored_as


@stored_as("power law curve")
@dataclass(frozen=True)
class Curve:
    """ln(quantile / threshold), piecewise linear in the depth ln(rate / p).

    Both are measured from `centre`.
    `heights` and `slopes` have a row each for the value and its two limits. A slope holds from
    its knot to the next, and the last for ever. Nothing lies above `ceiling`.
    """

    rate: float
    centre: float
    threshold: float
    knots: Floats
    heights: Floats
    slopes: Floats
    ceiling: float = math.inf

    @classmethod
    def through(
        cls, rate: float, centre: float, threshold: float, knots: Floats, heights: Floats
    ) -> Self:
        """The curve whose last piece goes on for ever."""
        slopes = np.diff(heights) / np.diff(knots)
        return cls(
            rate, centre, threshold, knots, heights, np.column_stack([slopes, slopes[:, -1]])
        )

    def quantile(self, p: Floats) -> Band:
        return self._band(self.quantile_heights(p))

    def shortfall(self, p: Floats) -> Band:
        return self._band(self.shortfall_heights(p))

    def quantile_heights(self, p: Floats) -> Floats:
        return self._locate(p)[2]

    def shortfall_heights(self, p: Floats) -> Floats:
        """ln(expected shortfall / threshold), by integrating each piece exactly, in logs."""
        piece, depth, height = self._locate(p)
        # The log of the integral of the quantile over p / rate, from each knot outwards.
        ends = np.append(self.knots[1:], np.inf)
        areas = _log_area(self.heights - self.knots, self.slopes, ends - self.knots)
        outwards = np.logaddexp.accumulate(areas[:, ::-1], axis=1)[:, ::-1]
        later = np.column_stack([outwards[:, 1:], np.full(len(areas), -np.inf)])[:, piece]
        own = _log_area(height - depth, self.slopes[:, piece], ends[piece] - depth)
        heights: Floats = np.logaddexp(own, later) + depth
        return heights

    def _locate(self, p: Floats) -> tuple[Ints, Floats, Floats]:
        """For each p: its piece of the curve, its depth and its heights."""
        depth = np.maximum(np.log(self.rate) - np.log(p), 0)
        piece = np.searchsorted(self.knots, depth, side="right") - 1
        rise = self.slopes[:, piece] * (depth - self.knots[piece])
        return piece, depth, self.heights[:, piece] + rise

    def _band(self, heights: Floats) -> Band:
        # In halves, since a tiny threshold can bring an overflowing factor back into range.
        half = np.exp(heights / 2)
        return Band(*np.minimum(self.centre + self.threshold * half * half, self.ceiling))


def _log_area(start: Floats, slope: Floats, width: Floats) -> Floats:
    """The log of the integral of exp(start + (slope - 1) u) from 0 to the width."""
    growth = slope - 1
    return start + np.log(np.where(growth == 0, width, np.expm1(growth * width) / growth))


def integrate_local_index(
    widths: Floats, log_index: Floats, covariance: Floats, threshold_error: float, z: float
) -> Floats:
    """The heights at the knots, from the log local index on the pieces between them.

    The rise is taken as lognormal. Its error and the threshold's, a standard error of the log,
    are each moved to their own limit and combined in quadrature.
    """
    steps = widths * np.exp(log_index)
    rise = np.cumsum(steps)
    variance = (covariance * np.outer(steps, steps)).cumsum(axis=0).cumsum(axis=1).diagonal()
    error = np.append(0, z * np.sqrt(variance) / rise)
    rise = np.append(0, rise)
    low = rise - np.hypot(rise * np.expm1(-error), z * threshold_error)
    high = rise + np.hypot(rise * np.expm1(error), z * threshold_error)
    return np.maximum.accumulate([rise, low, high], axis=1)
