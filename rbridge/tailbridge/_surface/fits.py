"""Fits, their measures and paths, for R."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, replace
from typing import Any

import numpy as np

import tailcore
from tailbridge import _wire
from tailbridge._surface.values import Reply, estimate_columns, in_r, sample_from, warn
from tailcore._api import (
    RENAMED_METHODS,
    YEAR,
    checked_confidence,
    gamma_at,
    give_the_same,
    has_the_same_gamma,
    store,
    stored_fit,
    trend_of,
)

_CHANGED_SINCE = (
    "This is the answer that the fit had when it was saved. The method has changed since; fit the "
    "data again for today's answer."
)
_CORRECTED_SINCE = (
    "The method has been corrected since this fit was saved, so these are not the limits that it "
    "had; fit the data again."
)


class _LastFit:
    """Spares a refit for each question to one R result."""

    def __init__(self) -> None:
        self._kept: tuple[bytes, tailcore.Fit] | None = None

    def __call__(self, x: Any, settings: Mapping[str, Any], curve: str = "") -> tailcore.Fit:
        key = _wire.encode([x, settings, curve])
        if self._kept is None or self._kept[0] != key:
            sample = sample_from(x)
            restored = _restored(curve, sample, settings) if curve else None
            self._kept = key, restored or tailcore.fit(sample, **settings)
        return self._kept[1]


_fitted = _LastFit()


def _restored(
    curve: str, sample: tailcore.Sample, settings: Mapping[str, Any]
) -> tailcore.Fit | None:
    """A saved fit, with a warning if today's version would answer otherwise."""
    stored = stored_fit(curve)
    saved = stored.restored(sample)
    if saved is None:
        return None
    if not stored.agrees_with(saved):
        warn([_CORRECTED_SINCE])
    elif stored.version != tailcore.__version__:
        with suppress(tailcore.InputError):
            if not give_the_same(saved, tailcore.fit(sample, **settings)):
                warn([_CHANGED_SINCE])
    return saved


def refit(
    x: Any, settings: Mapping[str, Any], gamma: float, k: int, curve: str | None = None
) -> tailcore.Fit:
    """The fit that an R result stands for, from what R's `recipe` sends."""
    if curve is None and settings.get("k") is None:
        settings = {
            **settings,
            "method": RENAMED_METHODS.get(settings["method"], settings["method"]),
        }
    fit = _fitted(x, settings, curve or "")
    if not has_the_same_gamma(fit, gamma, k):
        raise tailcore.InputError(
            f"This fit was edited or made by another version: its data now gives γ = "
            f"{fit.gamma.value:.6g} at k = {fit.k}, not {gamma:.6g} at k = {k}; fit it again."
        )
    return fit


def described(fit: tailcore.Fit) -> Reply:
    """The keys of the JSON form, with NaN and infinity kept."""
    plain = fit.to_dict()
    fields = {name: getattr(fit, name, plain[name]) for name in plain}
    return {n: asdict(x) if isinstance(x, tailcore.Estimate) else x for n, x in fields.items()} | {
        "parameters": {name: asdict(each) for name, each in fit.parameters.items()},
        "trend": _trend(fit),
        "warnings": in_r(fit.warnings),
        "text": str(fit).splitlines(),
        "version": tailcore.__version__,
        "curve": store(fit),
    }


def _trend(fit: tailcore.Fit) -> Reply | None:
    if (trend := trend_of(fit)) is None:
        return None
    changes = {name: asdict(each) for name, each in trend.changes.items()}
    return trend.to_dict() | {
        "p": trend.p,
        "change_per_decade": changes.pop(YEAR, None),
        "change_per_unit": changes,
        "former_period": trend.former_period and asdict(trend.former_period),
    }


def _fit(x: Any, settings: Mapping[str, Any]) -> Reply:
    fit = _fitted(x, settings)
    warn(fit.warnings)
    return described(fit)


def _at(fit: Mapping[str, Any], at: Any) -> Reply:
    known = refit(**fit)
    moved = known.at(at)
    # The others were given when the fit was made.
    warn(each for each in moved.warnings if each not in known.warnings)
    return described(moved)


def _at_confidence(fit: Mapping[str, Any], level: float) -> Reply:
    """The limits of γ and α. A stored curve has those of one level, so another needs a new fit."""
    known, curve = refit(**fit), fit.get("curve")
    version = stored_fit(curve).version if curve else "0.1.0"
    again = replace(known, gamma=gamma_at(known, checked_confidence(level), version))
    return {"gamma": asdict(again.gamma), "alpha": asdict(again.alpha), "confidence": level}


def _measure(fit: Mapping[str, Any], name: str, at: Any, settings: Mapping[str, Any]) -> Reply:
    refitted = refit(**fit)
    return estimate_columns([refitted.measure(name, x, **settings) for x in np.ravel(at).tolist()])


def _path(x: Any, settings: Mapping[str, Any], quantile: Any) -> Reply:
    path = tailcore.path(_data(x), **settings)
    columns = {"k": path.k, "gamma": path.gamma, "low": path.low, "high": path.high}
    if quantile is not None:
        names = ("quantile", "quantile_low", "quantile_high")
        columns |= dict(zip(names, path.quantile(quantile), strict=True))
    return columns


def _data(x: Any) -> Any:
    """Plain numbers go on as they are, which spares a copy."""
    return sample_from(x) if isinstance(x, Mapping) else x


FUNCTIONS = {
    "fit": _fit,
    "at": _at,
    "at_confidence": _at_confidence,
    "measure": _measure,
    "path": _path,
    "second_order": lambda x, settings: asdict(tailcore.second_order(_data(x), **settings)),
    "second_order_path": lambda x, settings: tailcore.second_order_path(
        _data(x), **settings
    )._asdict(),
}
