"""The one optimiser: Newton's method with a line search, from many starts at once.

Derivatives are finite differences, so the likelihood is written only once. Each point keeps a
frame: directions that are one standard error long by the last curvature seen. Differences are taken
in that frame, which keeps them accurate close to a law's endpoint.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from tailcore._base.arrays import Floats

Objective = Callable[[Floats], Floats]

_DIFFERENCE = 1e-3  # in standard errors
_STEP_LENGTHS = np.array([1, 3, 0.5, 0.15, 0.02, 0.001])
_FLATTEST = 1e-4  # so a frame grows at most a hundredfold in one step
_MOST_STEPS = 80


class Maxima(NamedTuple):
    """A row for each start. The covariance at a point is its frame times the frame's transpose."""

    points: Floats
    values: Floats
    frames: Floats


def maximise(objective: Objective, starts: Floats, frames: Floats, gain: float) -> Maxima:
    """Climb from each start, along the columns of its frame only.

    A climb ends with the step that promises less than `gain`, or where no step helps.
    """
    points, frames, values = starts.copy(), frames.copy(), np.empty(len(starts))
    rows = np.arange(len(starts))
    for _ in range(_MOST_STEPS):
        value, gradient, hessian = _derivatives(objective, points[rows], frames[rows])
        # Where a difference crossed the endpoint, stay, and try again in a smaller frame.
        crossed = ~np.isfinite(hessian).all(axis=(1, 2))
        gradient[crossed], hessian[crossed] = 0, -100 * np.eye(gradient.shape[1])
        curvatures, axes = np.linalg.eigh(-hessian)
        whitening = axes / np.sqrt(np.maximum(np.abs(curvatures), _FLATTEST))[:, None, :]
        frames[rows] = frames[rows] @ whitening
        slope = np.einsum("ri,rij->rj", gradient, whitening)
        step = np.einsum("rij,rj->ri", frames[rows], slope)
        promised = (slope**2).sum(axis=1) / 2

        is_frame_right = (curvatures[:, 0] > 0.05) & (curvatures[:, -1] < 20)
        is_last = is_frame_right & (promised < gain)
        points[rows[is_last]] += step[is_last]
        values[rows] = value + np.where(is_last, promised, 0)
        going = ~is_last & np.isfinite(value)
        rows, step, is_frame_right = rows[going], step[going], is_frame_right[going]
        if not rows.size:
            break

        trials = points[rows, None] + _STEP_LENGTHS[:, None] * step[:, None]
        heights = objective(trials)
        best = np.arange(rows.size), heights.argmax(axis=1)
        helps = heights[best] > values[rows]
        points[rows[helps]], values[rows[helps]] = trials[best][helps], heights[best][helps]
        rows = rows[helps | ~is_frame_right]
        if not rows.size:
            break
    return Maxima(points, values, frames)


def triangular(frames: Floats) -> Floats:
    """Frames of the same covariance whose columns cannot swap or flip, so that they interpolate.

    Each is the Cholesky factor, but found without squaring the frame.
    """
    upper = np.asarray(np.linalg.qr(frames.swapaxes(1, 2), mode="r"))
    signs = np.where(upper.diagonal(axis1=1, axis2=2) < 0, -1, 1)
    lower: Floats = (upper * signs[:, :, None]).swapaxes(1, 2)
    return lower


def gradient_in(objective: Objective, points: Floats, frames: Floats) -> Floats:
    """The slope along each column of the frames, by forward differences.

    The objective gets the shifted points along a new first axis.
    """
    shifted = points + _DIFFERENCE * np.moveaxis(frames, -1, 0)
    slopes = (objective(shifted) - objective(points)) / _DIFFERENCE
    return np.moveaxis(slopes, 0, -1)


def _derivatives(
    objective: Objective, points: Floats, frames: Floats
) -> tuple[Floats, Floats, Floats]:
    """The value, the gradient and the Hessian, in each point's frame."""
    size = frames.shape[2]
    offsets, first, second = _stencil(size)
    heights = objective(points[:, None] + offsets @ frames.swapaxes(1, 2))
    rises = heights[:, 1:] - heights[:, :1]
    ahead, behind, across = rises[:, :size], rises[:, size : 2 * size], rises[:, 2 * size :]
    hessian = (ahead + behind)[:, :, None] * np.eye(size)
    mixed = across - ahead[:, first] - ahead[:, second]
    hessian[:, first, second] = hessian[:, second, first] = mixed
    return heights[:, 0], (ahead - behind) / (2 * _DIFFERENCE), hessian / _DIFFERENCE**2


@cache
def _stencil(size: int) -> tuple[Floats, list[int], list[int]]:
    """The centre, a step each way along each axis, and one across each pair; and those pairs."""
    axes = np.eye(size)
    first, second = (each.tolist() for each in np.triu_indices(size, 1))
    offsets = np.vstack([np.zeros(size), axes, -axes, axes[first] + axes[second]])
    return _DIFFERENCE * offsets, first, second
