"""The one flat surface that R calls: a request in bytes, and a reply in bytes.

The R package reaches `answer` through reticulate, through rpy2, or by running `_serve`.
"""

import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

import tailcore
from tailbridge import _wire

Reply = dict[str, Any]

_MEASURES = ("quantile", "expected_shortfall", "exceedance_probability", "return_level")
_PLOTTED_POINTS = 300


class _LastFit:
    """An R result holds only data and settings; this spares a refit for each question to it."""

    def __init__(self) -> None:
        self._kept: tuple[bytes, tailcore.Fit] | None = None

    def __call__(self, x: Any, settings: Mapping[str, Any]) -> tailcore.Fit:
        key = _wire.encode([x, settings])
        if self._kept is None or self._kept[0] != key:
            self._kept = key, tailcore.fit(x, **settings)
        return self._kept[1]


_fitted = _LastFit()


def _columns(rows: Sequence[Mapping[str, Any]]) -> Reply:
    columns = {name: [row[name] for row in rows] for name in (rows[0] if rows else ())}
    return {
        name: column
        if isinstance(column[0], str)
        else np.array([np.nan if each is None else each for each in column])
        for name, column in columns.items()
    }


def _warn(messages: Iterable[str]) -> None:
    for message in filter(None, messages):
        warnings.warn(message, stacklevel=1)


def _fit(x: Any, settings: Mapping[str, Any]) -> Reply:
    fit = _fitted(x, settings)
    _warn(fit.warnings)
    # The keys of the JSON form, with NaN and infinity kept.
    fields = {name: getattr(fit, name) for name in fit.to_dict()}
    return fields | {
        "gamma": asdict(fit.gamma),
        "alpha": asdict(fit.alpha),
        "text": str(fit).splitlines(),
        "version": tailcore.__version__,
    }


def _refit(x: Any, settings: Mapping[str, Any], gamma: float, k: int) -> tailcore.Fit:
    fit = _fitted(x, settings)
    if fit.k != k or not np.isclose(fit.gamma.value, gamma, rtol=1e-6, atol=1e-9):
        raise tailcore.InputError(
            f"This fit was edited or made by another version: its data now gives γ = "
            f"{fit.gamma.value:.6g} at k = {fit.k}, not {gamma:.6g} at k = {k}; fit it again."
        )
    return fit


def _measure(fit: Mapping[str, Any], name: str, at: Any, extra: Sequence[Any]) -> Reply:
    measure = {each: getattr(tailcore.Fit, each) for each in _MEASURES}[name]
    refitted = _refit(**fit)
    estimates = [measure(refitted, each, *extra) for each in np.ravel(at).tolist()]
    _warn(estimate.note for estimate in estimates)
    return {
        part: np.array([getattr(estimate, part) for estimate in estimates])
        for part in ("value", "low", "high")
    }


def _tail_plot(fit: Mapping[str, Any]) -> Reply:
    """The largest values and the fitted tail, from the threshold to well beyond the data."""
    refitted = _refit(**fit)
    values, chances = tailcore.diagnostics.survival(fit["x"])
    ranks = np.geomspace(1, min(3 * refitted.k, refitted.n), 10 * _PLOTTED_POINTS)
    shown = np.unique(ranks.round().astype(np.int64)) - 1
    p = np.geomspace(refitted.k / refitted.n, 0.1 / refitted.n, _PLOTTED_POINTS)
    return {
        "data": {"value": values[shown], "chance": chances[shown]},
        "fitted": {"chance": p, **refitted.quantiles(1 - p)._asdict()},
    }


def _path(x: Any, settings: Mapping[str, Any], quantile: Any) -> Reply:
    path = tailcore.path(x, **settings)
    columns = {"k": path.k, "gamma": path.gamma, "low": path.low, "high": path.high}
    if quantile is not None:
        names = ("quantile", "quantile_low", "quantile_high")
        columns |= dict(zip(names, path.quantile(quantile), strict=True))
    return columns


def _second_order(x: Any, settings: Mapping[str, Any]) -> Reply:
    return asdict(tailcore.second_order(x, **settings))


def _second_order_path(x: Any, settings: Mapping[str, Any]) -> Reply:
    return tailcore.second_order_path(x, **settings)._asdict()


def _methods() -> Reply:
    return _columns(
        [
            asdict(method)
            | {
                "options": ", ".join(option.name for option in method.options),
                "rules": ", ".join(method.rules),
            }
            for method in tailcore.methods().values()
        ]
    )


def _options() -> Reply:
    owners: list[tailcore.Method | tailcore.Rule] = [
        *tailcore.methods().values(),
        *tailcore.rules().values(),
    ]
    return _columns(
        [
            {
                "of": owner.name,
                "name": option.name,
                "default": "" if option.default is None else str(option.default),
                "choices": ", ".join(option.choices),
                "help": option.help,
            }
            for owner in owners
            for option in owner.options
        ]
    )


def _simulate(settings: Mapping[str, Any]) -> Reply:
    from tailcore.simulation import simulate

    study = simulate(**settings)
    _warn(study.notes)
    rows, count = study.rows(), len(study.curves)
    return {
        "summary": _columns(rows[:count]),
        "paths": _columns(rows[count:]),
        "notes": study.notes,
        "text": str(study).splitlines(),
    }


def _parents() -> Reply:
    from tailcore.simulation import families

    return _columns(
        [
            {
                "name": family.name,
                "label": family.label,
                "parameters": ", ".join(each.name for each in family.parameters),
                "example": family.example,
            }
            for family in families().values()
        ]
    )


_FUNCTIONS: dict[str, Callable[..., Reply]] = {
    "fit": _fit,
    "measure": _measure,
    "tail_plot": _tail_plot,
    "path": _path,
    "second_order": _second_order,
    "second_order_path": _second_order_path,
    "methods": _methods,
    "options": _options,
    "simulate": _simulate,
    "parents": _parents,
}


def answer(request: bytes | bytearray) -> bytearray:
    """Run one function. Errors and warnings travel as text, so no exception crosses into R."""
    reply: Reply
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        try:
            call = _wire.decode(request)
            arguments = dict(call["arguments"])
            if "settings" in arguments:
                arguments["settings"] = dict(arguments["settings"])
            reply = {"value": _FUNCTIONS[call["name"]](**arguments)}
        except tailcore.InputError as error:
            reply = {"error": str(error), "bad_input": True}
        except Exception as error:
            reply = {"error": f"{type(error).__name__}: {error}", "bad_input": False}
    reply["warnings"] = list(dict.fromkeys(str(warning.message) for warning in caught))
    # reticulate turns a bytearray, but not bytes, into a raw vector.
    return bytearray(_wire.encode(reply))
