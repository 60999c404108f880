"""The functions for floods, for R."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

import tailcore
from tailbridge._surface.fits import refit
from tailbridge._surface.values import Reply, sample_for_r, sample_from, warn
from tailcore._measures.return_levels import chance_in_life, counted_by


def _transform(function: Callable[..., tailcore.Sample]) -> Callable[..., Reply]:
    def transformed(x: Any, settings: Mapping[str, Any]) -> Reply:
        sample = function(sample_from(x), **settings)
        warn(sample._origin.warnings)
        return sample_for_r(sample) | {"notes": list(sample._origin.notes)}

    return transformed


def _design_life(fit: Mapping[str, Any], years: Any, life: Any) -> Reply:
    counted = counted_by(refit(**fit)._risk)
    chances = [chance_in_life(counted, each, life) for each in np.ravel(years).tolist()]
    return {"chance": np.array(chances)}


_TRANSFORMS = (
    tailcore.peaks,
    tailcore.annual_maxima,
    tailcore.annual_minima,
    tailcore.over_duration,
)
FUNCTIONS: dict[str, object] = {each.__name__: _transform(each) for each in _TRANSFORMS}
FUNCTIONS["design_life"] = _design_life
