"""The ridge of a likelihood, which is its maximum at each γ, and the top of that ridge.

Over all parameters the likelihood may have several maxima, or none. At a fixed γ it has one, so
every search goes along the ridge.
"""

import math

import numpy as np

from tailcore._base.arrays import Floats
from tailcore._base.errors import InputError
from tailcore._base.messages import Message
from tailcore._likelihood.model import LIGHTEST, Model
from tailcore._likelihood.optimiser import Maxima, Objective, maximise, triangular

# The gain in log-likelihood at which a climb ends: in a scan, on a region's edge, and at the top.
_ROUGH, CLOSE, EXACT = 2e-2, 1e-3, 1e-9
# Where a maximum is looked for: among the usual γ if the sample is large enough to have only one,
# and else among all.
_USUAL = np.array([-0.45, -0.2, 0.05, 0.3, 0.6])
_ALL = np.r_[LIGHTEST, -0.97, -0.93, -0.88, -0.82, -0.7:0.8:0.15, 1:3.3:0.32]
_FEWEST_FOR_ONE = 20


def ridge(
    model: Model,
    gammas: Floats,
    near: Maxima | None = None,
    objective: Objective | None = None,
    gain: float = _ROUGH,
) -> Maxima:
    """The maximum of the log-likelihood, or of another objective, at each of the ascending γ.

    `near` is a part of the ridge that is known already, and gives better starts.
    """
    objective = objective or model.log_likelihood
    starts = model.starts(gammas)
    if near is not None:
        between = along(near.points, near.points[:, 0], gammas)
        between[:, 0] = gammas
        starts = np.concatenate([starts, between[:, None]], axis=1)
    starts = starts[np.arange(gammas.size), objective(starts).argmax(axis=1)]
    found = maximise(objective, starts, first_frames(model, starts)[:, :, 1:], gain)
    found.frames[:, 1:] = triangular(found.frames[:, 1:])
    return found


def along(rows: Floats, known: Floats, wanted: Floats) -> Floats:
    """Interpolate rows of any shape from the `known` places to the `wanted` ones."""
    place = np.interp(wanted, known, np.arange(known.size))
    below = place.astype(np.int64)
    share = (place - below).reshape(-1, *[1] * (rows.ndim - 1))
    between: Floats = (
        rows[below] * (1 - share) + rows[np.minimum(below + 1, known.size - 1)] * share
    )
    return between


def maximum(model: Model) -> Maxima:
    """The highest local maximum, as a single row. The likelihood grows without limit as γ does."""
    if not model.family.has_shape:
        rough = ridge(model.condensed, np.zeros(1))
        return maximise(model.log_likelihood, rough.points, rough.frames, EXACT)
    for gammas in (_USUAL, _ALL) if model.observed.count >= _FEWEST_FOR_ONE else (_ALL,):
        scan = ridge(model.condensed, gammas[gammas < model.heaviest])
        rises = np.diff(scan.values) > 0
        if (tops := np.flatnonzero(rises[:-1] & ~rises[1:]) + 1).size:
            start = scan.points[[tops[scan.values[tops].argmax()]]]
            return maximise(model.log_likelihood, start, first_frames(model, start), EXACT)
    if rises.size and not rises[0]:
        return ridge(model, _ALL[:1], gain=EXACT)
    raise InputError(
        Message(
            "The likelihood has no maximum on these values, as when the smallest are tied; use "
            "{method[gev_lmoments]} or {method[auto]}."
        )
    )


def first_frames(model: Model, starts: Floats) -> Floats:
    """A guess at the standard errors, which the optimiser then corrects."""
    errors = np.full(starts.shape, 1 / math.sqrt(model.observed.count))
    errors[:, 1] *= starts[:, 1]
    frames: Floats = errors[:, :, None] * np.eye(model.size)
    return frames
