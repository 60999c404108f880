"""The functions for floods, for R."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

import tailcore
from tailbridge._surface.fits import refit
from tailbridge._surface.values import Reply, in_r, sample_for_r, sample_from, warn
from tailcore._api import origin_of


def _transform(function: Callable[..., tailcore.Sample]) -> Callable[..., Reply]:
    def transformed(x: Any, settings: Mapping[str, Any]) -> Reply:
        sample = function(sample_from(x), **settings)
        warn(origin_of(sample).warnings)
        return sample_for_r(sample) | {"notes": in_r(origin_of(sample).notes)}

    return transformed


def _design_life(fit: Mapping[str, Any], years: Any, life: Any) -> Reply:
    refitted = refit(**fit)
    chances = [refitted.design_life_chance(each, life) for each in np.ravel(years).tolist()]
    return {"chance": np.array(chances)}


_TRANSFORMS = (
    tailcore.peaks,
    tailcore.annual_maxima,
    tailcore.annual_minima,
    tailcore.over_duration,
)
FUNCTIONS: dict[str, object] = {each.__name__: _transform(each) for each in _TRANSFORMS}
FUNCTIONS["design_life"] = _design_life
