"""Profile likelihood intervals.

The profile interval of a quantity is its range over all the parameters whose log-likelihood lies
within z²/2 of the top. That region is cut into slices at fixed γ. The limits are good to about 0.1%
of their width, and to a few percent on a dozen values.
"""

import math
from dataclasses import dataclass, field
from typing import Self

import numpy as np

from tailcore._base.arrays import Floats
from tailcore._base.intervals import Band, Estimate
from tailcore._likelihood.families import Laws
from tailcore._likelihood.model import LIGHTEST, NO_COVARIATES, Model, Quantities
from tailcore._likelihood.optimiser import Maxima, gradient_in, triangular
from tailcore._likelihood.ridge import CLOSE, EXACT, along, maximum, ridge
from tailcore._likelihood.slices import Slices

# Where the region's ends in γ are looked for, in half-widths of the normal interval.
_OUTWARDS = np.array([0.25, 0.5, 0.7, 0.85, 1, 1.2])
# The slices crowd towards the ends, where the edge turns fastest.
_ACROSS = (1 - np.cos(np.linspace(0, np.pi, 41))) / 2
_FINELY_ACROSS = (1 - np.cos(np.linspace(0, np.pi, 101))) / 2
_RAYS, _RING_POINTS = 20, 96
# A ray turns by this share of what it is off, until that was less than so many radians.
_FIRST_TURN, _LATER_TURN, _SLIGHT_TURN = 0.9, 0.5, 0.35
_TURNS = 10
# Below this γ the ridge may level off, and its end is then hard to foresee.
_FLAT_RIDGE = -0.8


@dataclass(frozen=True)
class Region:
    """`best` is the vector at the top. The region `is_open` if no γ is too heavy for it."""

    model: Model
    best: Floats
    log_likelihood: float
    slices: Slices
    is_open: bool
    _outlines: dict[bytes, Laws] = field(default_factory=dict)

    @classmethod
    def of(cls, model: Model, z: float, best: Floats | None = None) -> Self:
        """`best` is the vector at the maximum, if that is known."""
        best = maximum(model).points[0] if best is None else best
        log_likelihood = model.in_the_data_unit(model.log_likelihood(best).item())
        model = model.condensed
        floor = model.log_likelihood(best).item() - z**2 / 2
        if model.family.has_shape:
            maxima, is_open = _across_the_region(model, best, floor, z)
        else:
            maxima, is_open = ridge(model, np.zeros(1), gain=EXACT), False
        return cls(model, best, log_likelihood, Slices.around(model, maxima, floor), is_open)

    @property
    def gamma(self) -> Estimate:
        value, (low, high) = float(self.best[0]), self.slices.centres[[0, -1], 0].tolist()
        return Estimate(value, min(low, value), math.inf if self.is_open else max(high, value))

    def band(self, quantities: Quantities, count: int) -> Band:
        """The estimates and the profile intervals of so many quantities."""
        value = quantities(np.tile(self.best, (count, 1)))
        signs = np.array([[-1.0], [1.0]])

        def both_ways(vectors: Floats) -> Floats:
            paired = vectors.reshape(*vectors.shape[:-2], 2, count, -1)
            signed: Floats = signs * quantities(paired)
            return signed.reshape(vectors.shape[:-1])

        ends = both_ways(self._farthest(both_ways, 2 * count)).max(axis=0)
        return Band(value, np.minimum(-ends[:count], value), np.maximum(ends[count:], value))

    def expected(self, quantity: Quantities) -> Floats:
        """A function of one vector, at the top."""
        return quantity(self.best)

    def location_and_scale(self, covariates: Floats = NO_COVARIATES) -> Band:
        best, outline = self.model.laws(self.best, covariates), self.outline(covariates)
        both = np.array([np.append(x, edge) for x, edge in zip(best[1:], outline[1:], strict=True)])
        return Band(both[:, 0], both.min(axis=1), both.max(axis=1))

    def outline(self, covariates: Floats = NO_COVARIATES) -> Laws:
        """The laws around the edge of each slice, as seen at those covariates. A row is a slice.

        A level is linear in the location and the scale, so its limits are among theirs.
        """
        if (key := covariates.tobytes()) not in self._outlines:
            self._outlines[key] = self._traced(covariates)
        return self._outlines[key]

    def _traced(self, covariates: Floats) -> Laws:
        model, slices = self.model, self.slices
        if model.size == 2:
            ends = slices.edge(np.tile([[1.0], [-1.0]], (slices.tops.size, 1, 1)))
            return model.laws(ends)._replace(gamma=slices.centres[:, :1])

        def place(vectors: Floats) -> Floats:
            laws = model.laws(vectors, covariates)
            return np.stack([laws.scale, laws.location][: 1 + model.family.has_location], axis=-1)

        # Directions are spaced evenly in standard errors, so that a narrow slice is traced well.
        points, frames = slices.centres, slices.frames
        moves = gradient_in(place, points, frames)
        inverse_root = np.linalg.pinv(triangular(moves))
        angles = np.linspace(
            0, 2 * np.pi, _RAYS if model.family.has_location else 2, endpoint=False
        )
        normals = np.column_stack([np.cos(angles), np.sin(angles)])[:, : moves.shape[1]]
        normals = normals @ inverse_root
        edge = self._farthest(
            lambda vectors: (place(vectors) * normals).sum(axis=-1),
            angles.size,
            turns=_TURNS if model.slope_count else 0,
        )
        if model.family.has_location:
            # The edge is smooth and closed, so its Fourier series fills in between the rays.
            series = np.fft.rfft(edge, axis=1) * _RING_POINTS / _RAYS
            series[:, -1] /= 2
            edge = np.fft.irfft(series, _RING_POINTS, axis=1)
        return model.laws(edge, covariates)._replace(gamma=points[:, :1])

    def _farthest(self, quantities: Quantities, count: int, turns: int = _TURNS) -> Floats:
        """For each slice and each quantity, the vector on the slice's edge where it is largest.

        There the edge is square to the quantity's gradient. The first ray would be right for a
        quadratic likelihood, and each turn corrects it by what the two directions still differ.
        """
        centres = self.slices.centres[:, None].repeat(count, axis=1)
        frames = self.slices.frames[:, None]
        rays = _unit(gradient_in(quantities, centres, frames))
        edge = best = self.slices.edge(rays)
        # Near the region's ends a slice is tiny, and its edge's direction is mostly rounding.
        sizes = np.sqrt(np.maximum(self.slices.tops - self.slices.floor, 0))[:, None]
        for turn in range(turns):
            wanted = _unit(gradient_in(quantities, edge, frames))
            outwards = -_unit(gradient_in(self.model.log_likelihood, edge, frames))
            off = np.nan_to_num(wanted - outwards)
            rays = _unit(rays + off * (_FIRST_TURN if turn == 0 else _LATER_TURN))
            edge = self.slices.edge(rays)
            best = np.where((quantities(edge) > quantities(best))[..., None], edge, best)
            if (np.linalg.norm(off, axis=-1) * sizes).max() < _SLIGHT_TURN * sizes.max():
                break
        return best


def _across_the_region(model: Model, best: Floats, floor: float, z: float) -> tuple[Maxima, bool]:
    """The ridge from one end of the region to the other, and whether no upper end was found."""
    gamma, top = best[0], floor + z**2 / 2
    # γ's error is about (1 + γ)/sqrt(n), so the interval is nearly even in the logarithm of that.
    reach = z / math.sqrt(model.observed.exact.weights.sum())
    heaviest = max(model.heaviest, gamma)
    scan = Maxima(best[None], np.array([top]), np.empty(0))
    gammas = np.array([gamma])
    while True:
        wider = gamma + (1.25 + gamma) * np.expm1(reach * np.append(-_OUTWARDS, _OUTWARDS))
        gammas = np.union1d(gammas, wider.clip(LIGHTEST, heaviest))
        scan = ridge(model, gammas, scan)
        low, high = _ends(scan, gamma, top, floor)
        is_low_found, is_high_found = low > gammas[0], high < gammas[-1]
        if (is_low_found or low == LIGHTEST) and (is_high_found or high == heaviest):
            break
        reach *= 3

    # Reach a little beyond the ends, and then find them again among the crowded slices.
    first = low - 0.02 * (gamma - low)
    if first < _FLAT_RIDGE:
        first = LIGHTEST
    last = min(high + 0.02 * (high - gamma), heaviest)
    # With one parameter beside γ a slice is a line, which is traced exactly from any point of it.
    is_line = model.size == 2
    is_scan_fine = first > LIGHTEST and gammas.size <= 2 * _OUTWARDS.size + 1
    if is_line and is_scan_fine:
        points, _, frames = _between(scan, first + (last - first) * _FINELY_ACROSS)
        found = Maxima(points, model.log_likelihood(points), frames)
    else:
        found = ridge(model, first + (last - first) * _ACROSS, scan, gain=CLOSE)
    low, high = _ends(found, gamma, top, floor)
    gammas = low + (high - low) * _FINELY_ACROSS if is_line else found.points[:, 0]
    kept = np.array([low, *gammas[(low < gammas) & (gammas < high)], high])
    return _between(found, kept), not is_high_found


def _between(known: Maxima, gammas: Floats) -> Maxima:
    return Maxima(*(along(each, known.points[:, 0], gammas) for each in known))


def _ends(scan: Maxima, gamma: float, top: float, floor: float) -> tuple[float, float]:
    """Where the ridge first falls to the floor on each side of γ, or else where the scan ends."""
    gammas, roots = scan.points[:, 0], np.sqrt(np.clip(top - scan.values, 0, 1e6))
    wanted, ends = math.sqrt(top - floor), []
    for side in (np.flatnonzero(gammas < gamma)[::-1], np.flatnonzero(gammas > gamma)):
        places, heights = np.append(gamma, gammas[side]), np.append(0, roots[side])
        beyond = int(np.argmax(heights > wanted))
        around = slice(beyond - 1, beyond + 1)
        ends.append(np.interp(wanted, heights[around], places[around]) if beyond else places[-1])
    return float(ends[0]), float(ends[1])


def _unit(vectors: Floats) -> Floats:
    unit: Floats = vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)
    return unit
