"""Slices of a confidence region at fixed γ. Each is convex or nearly so, and is traced by rays."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from tailcore._base.arrays import Floats, Ints
from tailcore._likelihood.model import Model
from tailcore._likelihood.optimiser import Maxima

# Above this γ a slice is round enough about its maximum.
_LOPSIDED = -0.5
_MOST_STEPS = 40


@dataclass(frozen=True)
class Slices:
    """A row for each slice, in which the log-likelihood runs from its top down to `floor`.

    `at_centres` is its value where the rays start. A column of a slice's frame reaches from there
    about as far as the edge.
    """

    model: Model
    floor: float
    tops: Floats
    centres: Floats
    at_centres: Floats
    frames: Floats

    @classmethod
    def around(cls, model: Model, maxima: Maxima, floor: float) -> Self:
        points, tops, frames = maxima
        radii = np.sqrt(2 * np.maximum(tops - floor, 1e-8))
        slices = cls(model, floor, tops, points, tops, frames * radii[:, None, None])
        return slices._recentred() if points[0, 0] < _LOPSIDED else slices

    def _recentred(self) -> Self:
        """As γ nears -1, the maximum moves to the slice's edge. Start rays from its middle."""
        size = self.frames.shape[2]
        rays = np.tile(np.vstack([np.eye(size), -np.eye(size)]), (self.tops.size, 1, 1))
        ahead, behind = np.split(self.edge(rays) - self.centres[:, None], 2, axis=1)
        centres = self.centres + (ahead + behind).sum(axis=1) / 2
        heights = self.model.log_likelihood(centres)
        is_inside = heights > self.floor
        return replace(
            self,
            centres=np.where(is_inside[:, None], centres, self.centres),
            at_centres=np.where(is_inside, heights, self.at_centres),
            frames=(ahead - behind).swapaxes(1, 2) / 2,
        )

    def edge(self, rays: Floats) -> Floats:
        """Where unit rays from the centres, given by slice and in its frame, meet the floor.

        The root of the fall in log-likelihood is nearly linear along a ray, so the secant method
        needs few steps. Bisection takes over where a step leaves the bracket.
        """
        count = rays.shape[1]
        directions = (np.nan_to_num(rays) @ self.frames.swapaxes(1, 2)).reshape(-1, self.model.size)
        centres, tops = self.centres.repeat(count, axis=0), self.tops.repeat(count)
        wanted = _root(tops - self.floor)
        lengths = np.ones(tops.size)
        rows: Ints = np.flatnonzero(wanted > 1e-3)
        root_before = _root(self.tops - self.at_centres).repeat(count)[rows]
        inside: Floats = np.zeros(rows.size)
        before, outside = inside, inside + np.inf
        for _ in range(_MOST_STEPS):
            if not rows.size:
                break
            length = lengths[rows]
            vectors = centres[rows] + length[:, None] * directions[rows]
            root = _root(tops[rows] - self.model.log_likelihood(vectors))
            short = wanted[rows] - root
            inside = np.where(short >= 0, length, inside)
            outside = np.where(short <= 0, length, outside)
            secant = length + short * (length - before) / (root - root_before)
            is_safe = (inside < secant) & (secant < np.minimum(outside, 8 * length))
            lengths[rows] = np.where(
                is_safe, secant, np.minimum((inside + outside) / 2, 4 * length)
            )
            going = np.abs(lengths[rows] - length) > np.where(is_safe, 2e-3, 2e-4) * length
            rows, inside, outside = rows[going], inside[going], outside[going]
            before, root_before = length[going], root[going]
        edge: Floats = centres + lengths[:, None] * directions
        return edge.reshape(self.tops.size, count, -1)


def _root(fall: Floats) -> Floats:
    root: Floats = np.sqrt(2 * np.maximum(fall, 0))
    return root
