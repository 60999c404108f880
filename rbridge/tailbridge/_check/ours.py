"""Our side of each comparison, from tailcore's public functions."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

import tailcore
from tailbridge._check.adapters import QUANTILE, Adapter


@dataclass(frozen=True)
class Ours:
    """`excuse` is tailcore's reason for giving no value. `scale` is the generalized Pareto's."""

    k: int | None
    value: float = math.nan
    excuse: str = ""
    scale: float = math.nan


def levels_for(adapter: Adapter, values: NDArray[np.float64], levels: list[int]) -> list[int]:
    """The levels at which both sides work on the same ones of the descending values."""
    if not adapter.optimiser:
        return levels
    return sorted({int(np.count_nonzero(values > values[k])) or k for k in levels})


def at_level(adapter: Adapter, sample: tailcore.Sample, k: int) -> Ours:
    try:
        path = tailcore.path(sample, adapter.method, k=[k])
        if math.isnan(path.gamma[0]):
            _raise_known_cause(adapter, sample, k)
    except tailcore.InputError as error:
        return Ours(k, excuse=str(error))
    if adapter.quantity == "quantile":
        below = k * (1 + 1e-9) < sample.n * (1 - QUANTILE)
        excuse = "The quantile lies below this threshold." if below else ""
        return Ours(k, path.quantile(QUANTILE).value.item(), excuse)
    scale = _pareto_scale(path, sample.n) if adapter.method == "port_ml" else math.nan
    return Ours(k, path.gamma.item(), scale=scale)


def _raise_known_cause(adapter: Adapter, sample: tailcore.Sample, k: int) -> None:
    """Only tied maxima, a useless ρ or a likelihood without a maximum excuse a missing value."""
    first, second = tailcore.diagnostics.survival(sample).x[:2]
    if first == second or adapter.method == "port_ml":
        tailcore.fit(sample, adapter.method, k=k)
    if adapter.method.startswith("corrected_"):
        tailcore.second_order(sample)


def _pareto_scale(path: tailcore.Path, n: int) -> float:
    """Read off the fitted median excess, which is scale (2^γ - 1)/γ."""
    gamma = path.gamma.item()
    median = (path.quantile(1 - path.k.item() / (2 * n)).value - path.threshold).item()
    return float(median * (gamma / math.expm1(gamma * math.log(2)) if gamma else 1 / math.log(2)))


def of_whole_sample(adapter: Adapter, sample: tailcore.Sample, theirs: NDArray[np.float64]) -> Ours:
    """ρ, β or the plug-in k."""
    try:
        if adapter.quantity != "k":
            second = tailcore.second_order(sample)
            return Ours(second.k1, getattr(second, adapter.quantity))
        k1 = int(sample.m**0.999)
        tau = min(
            (0, 1),
            key=lambda tau: abs(
                tailcore.second_order_path(sample, k=k1, tau=tau).rho[0] - theirs[-1]
            ),
        )
        k = tailcore.fit(sample, "hill", k=adapter.method, tau=tau).k
    except tailcore.InputError as error:
        return Ours(None, excuse=str(error))
    return Ours(k, float(k))
