"""Rules that choose the level k."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from tailcore._base.arrays import Floats, Ints
from tailcore._base.errors import InputError
from tailcore._base.messages import Message, MethodName
from tailcore._base.options import Option, Settings
from tailcore._data.levels import checked_levels
from tailcore._estimators.base import Estimator
from tailcore._estimators.censored_moments import capped_run
from tailcore._estimators.invariant import TwoLevelInvariant
from tailcore._estimators.tuning import optimal_k0
from tailcore._methods.bootstrap import bootstrap_level

DECIMALS = Option("decimals", "integer", 1, "Decimals that estimates are rounded to.", (), 0, 6)
RESAMPLES = Option("resamples", "integer", 250, "Resamples of each size.", (), 10, 100_000)
PARENT_TERM = Option(
    "c", "number", None, "With rho, the parent's second-order term c t^ρ; else it is left out."
)


class Choice(NamedTuple):
    """A level, and the estimate where the rule gives its own rather than the one at that level."""

    k: int
    gamma: float | None = None


@dataclass(frozen=True)
class Rule:
    """A way to choose k. Its options are keywords of `fit`, like a method's.

    Attributes
    ----------
    name, label, advice : str
        Its name in code, its name for people, and what it does.
    options : tuple of Option

    Examples
    --------
    >>> import tailcore
    >>> [option.name for option in tailcore.rules()["bootstrap"].options]
    ['resamples']
    """

    name: str
    label: str
    advice: str
    options: tuple[Option, ...]
    _choose: Callable[[Estimator, Settings, int], Choice] = field(repr=False)
    _seeded: bool = False


def plug_in_levels(estimator: Estimator) -> Floats:
    """Hill's optimal k for the estimated ρ and β, within the valid range, for each run."""
    second = estimator.second_order
    rho, beta = second.rho, np.abs(second.beta)
    log_k = np.log((1 - rho) / (beta * np.sqrt(-2 * rho))) - rho * np.log(second.m)
    k: Floats = np.floor(np.exp(2 * log_k / (1 - 2 * rho)))
    if (censored := estimator.sample.censored) is not None:
        # Only the uncensored values reduce the variance, so the rule counts those.
        k = np.searchsorted(np.cumsum(~censored), k).astype(np.float64) + 1
        if not estimator.is_hill:
            # With a scale to fit too, a tail that is more than a tenth capped says little of γ.
            k = np.maximum(k, min(10 * capped_run(estimator.sample), censored.size // 2))
    return np.clip(k, estimator.smallest_k, estimator.largest_k)


def _plug_in(estimator: Estimator, settings: Settings, seed: int) -> Choice:
    if problem := estimator.second_order.problem():
        raise InputError(Message("The plug-in rule cannot choose k, because {why}.", why=problem))
    return Choice(int(plug_in_levels(estimator).item()))


def _middle(estimator: Estimator, k: Ints, gamma: Floats) -> Choice:
    """The median estimate, and the level whose estimate is nearest to it."""
    if np.isnan(gamma).all():
        raise undefined_at(estimator, int(k[-1]))
    median = float(np.nanmedian(gamma))
    # Of an even count the middle two are equally near; take the lower whatever the rounding.
    lower = np.argsort(gamma, kind="stable")[(np.count_nonzero(~np.isnan(gamma)) - 1) // 2]
    return Choice(int(k[lower]), median)


def _median(estimator: Estimator, settings: Settings, seed: int) -> Choice:
    first = _plug_in(estimator, settings, seed).k
    k = np.arange(first, min(5 * first, estimator.largest_k) + 1)
    return _middle(estimator, k, estimator.gamma(k))


def longest_run(k: Ints, gamma: Floats, decimals: int) -> slice:
    """The first longest stretch of consecutive levels with one rounded estimate."""
    rounded = np.round(gamma, decimals)
    breaks = np.flatnonzero((rounded[1:] != rounded[:-1]) | (np.diff(k) != 1)) + 1
    starts, stops = np.r_[0, breaks], np.r_[breaks, k.size]
    best = np.argmax(np.where(np.isnan(rounded[starts]), 0, stops - starts))
    return slice(starts[best], stops[best])


def _largest_run(estimator: Estimator, settings: Settings, seed: int) -> Choice:
    k = checked_levels(None, estimator.smallest_k, estimator.largest_k)
    gamma = estimator.gamma(k)
    run = longest_run(k, gamma, settings["decimals"])
    return Choice(_middle(estimator, k[run], gamma[run]).k)


def _bootstrap(estimator: Estimator, settings: Settings, seed: int) -> Choice:
    return _within_range(estimator, bootstrap_level(estimator, settings["resamples"], seed))


def _optimal_k0(estimator: Estimator, settings: Settings, seed: int) -> Choice:
    assert isinstance(estimator, TwoLevelInvariant)
    # At the unbiased α the theorem's k0 is infinite, and the paper takes Hill's.
    alpha = None if settings.get("alpha") == "unbiased" else settings.get("alpha")
    c = settings["c"]
    rho = None if c is None else settings["rho"]
    k0 = optimal_k0(
        estimator.pilot, estimator.outer_k, alpha=alpha, n=estimator.sample.n, rho=rho, c=c
    )
    return _within_range(estimator, k0)


def _within_range(estimator: Estimator, k: float) -> Choice:
    return Choice(int(min(max(k, estimator.smallest_k), estimator.largest_k)))


def undefined_at(estimator: Estimator, k: int) -> InputError:
    known = estimator.sample.uncensored(np.array([k])).item()
    if known < min(k, 2):
        return InputError(
            f"{'All but one' if known else 'All'} of the {k:,} largest values are censored, so "
            "nothing shows how large they become; choose a larger k or a lower threshold."
        )
    return InputError(
        Message(
            "{name} is undefined at k = {k}: {why}.",
            name=MethodName(estimator.name),
            k=k,
            why=estimator.why_undefined(k),
        )
    )


_RULES = (
    Rule("plug_in", "Plug-in", "Hill's optimal k for the estimated ρ and β.", (), _plug_in),
    Rule("median", "Median", "The median from the plug-in k to five times that.", (), _median),
    Rule(
        "largest_run",
        "Longest run",
        "The longest stretch of k over which the rounded estimate stays the same.",
        (DECIMALS,),
        _largest_run,
    ),
    Rule(
        "bootstrap",
        "Double bootstrap",
        "The k with the least error in resamples of two sizes, scaled up to the sample.",
        (RESAMPLES,),
        _bootstrap,
        _seeded=True,
    ),
    Rule(
        "optimal_k0",
        "Optimal inner level",
        "The inner level with the least asymptotic error, for a first estimate of γ.",
        (PARENT_TERM,),
        _optimal_k0,
    ),
)


def rules() -> dict[str, Rule]:
    """The rules for k by name. `methods()` says which each method takes.

    Examples
    --------
    >>> import numpy as np, tailcore
    >>> x = np.random.default_rng(1).standard_exponential(5000) ** -0.5
    >>> tailcore.rules()["median"].label
    'Median'
    >>> tailcore.fit(x, "hill", k="median").rule
    'median'
    """
    return {rule.name: rule for rule in _RULES}
