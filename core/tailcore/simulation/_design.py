"""What a study computes: the caller's request, checked once."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from tailcore._base.arrays import Ints
from tailcore._base.errors import InputError, unknown_name
from tailcore._base.intervals import checked_confidence
from tailcore._base.options import Option, as_number, checked_fraction, checked_seed, settle
from tailcore._estimators.second_order import FEWEST_POSITIVES
from tailcore._methods.registry import estimator_named, method_named
from tailcore._methods.rules import rules
from tailcore.simulation._parents import Parent, parent

# In the place of a rule's name: a method's own choice of k, and the fixed levels.
AUTO, FIXED = "auto", "fixed"
_EVERY_LEVEL = "all"
_TRUE = "true"
_N = Option("n", "integer", None, "", low=FEWEST_POSITIVES, high=10_000_000)
_RUNS = Option("runs", "integer", None, "", low=1)
_MOST_REPLICATES = 1000
# Each takes 64 bytes, in every batch that is under way.
_MOST_PATH_ROWS = 2_000_000
_GRID = re.compile(r"(\d{1,9}):(\d{1,9})(?::(\d{1,9}))?")


@dataclass(frozen=True)
class Entrant:
    """A method with its options. `rules` are those of the study that it takes."""

    text: str
    name: str
    options: Mapping[str, Any]
    true_beta: bool
    rules: tuple[str, ...]

    def options_for(self, rule: str, design: "Design", positives: int | Ints) -> dict[str, Any]:
        """The keywords for `fit`, or for the path, on runs with that many positive values."""
        if rule == AUTO:
            return dict(self.options)
        declared = estimator_named(self.name).options
        declared += () if rule == FIXED else rules()[rule].options
        options = {each.name: self.options[each.name] for each in declared}
        if self.true_beta:
            # The estimators write the bias as β (m/k)^ρ, and the parent as β (n/k)^ρ.
            share = positives / design.n
            true = design.parent
            beta = true.beta * share**-true.rho
            options["beta"] = tuple(beta.tolist()) if isinstance(beta, np.ndarray) else beta
        return options


class Cell(NamedTuple):
    """One thing that is estimated in one way. `probability` is None for γ."""

    method: str
    rule: str
    probability: float | None


@dataclass(frozen=True)
class Design:
    """`truths` has γ under None, and the log of each quantile under its probability."""

    parent: Parent
    n: int
    runs: int
    replicates: int
    entrants: tuple[Entrant, ...]
    levels: Ints
    truths: Mapping[float | None, float]
    confidence: float | None
    seed: int

    @property
    def probabilities(self) -> list[float]:
        return [q for q in self.truths if q is not None]


def checked_design(
    source: str | Parent,
    n: object,
    runs: object,
    replicates: object,
    methods: object,
    k: object,
    quantiles: object,
    confidence: object,
    seed: object,
) -> Design:
    true, size, count = parent(source), int(_N._checked(n)), int(_RUNS._checked(runs))
    groups = Option("replicates", "integer", None, "", low=1, high=min(count, _MOST_REPLICATES))
    levels, chosen = _levels_and_rules(_listed(k), size)
    texts = dict.fromkeys("".join(str(each).split()) for each in _listed(methods))
    if not texts:
        raise InputError("There is no method to simulate; name at least one, such as hill.")
    wanted = [FIXED, *chosen] if levels.size else chosen
    entrants = tuple(_entrant(text, true, wanted) for text in texts)
    for rule in chosen:
        if not any(rule in entrant.rules for entrant in entrants):
            raise InputError(f"None of these methods takes the rule {rule}; leave it out.")
    truths = dict([(None, true.gamma), *(_log_quantile(true, q) for q in _listed(quantiles))])
    rows = levels.size * len(truths) * sum(FIXED in entrant.rules for entrant in entrants)
    if rows > _MOST_PATH_ROWS:
        raise InputError(
            f"This study would have {rows:,} rows, too many to keep; take a grid of k, such as "
            f"{size // 1000 + 1}:{size // 2}:{size // 1000 + 1}."
        )
    return Design(
        true,
        size,
        count,
        min(count, 10) if replicates is None else int(groups._checked(replicates)),
        entrants,
        levels,
        truths,
        None if confidence is None else checked_confidence(confidence),
        checked_seed(seed),
    )


def _listed(given: object) -> list[object]:
    if isinstance(given, np.ndarray):
        return list(given.ravel().tolist())
    if isinstance(given, Iterable) and not isinstance(given, str):
        return list(given)
    return [] if given is None else [given]


def _levels_and_rules(k: list[object], n: int) -> tuple[Ints, list[str]]:
    level = Option("k", "integer", None, "", low=1, high=n - 1)
    levels, chosen = [np.empty(0, np.int64)], []
    for each in k or [_EVERY_LEVEL]:
        text = f"1:{n - 1}" if str(each) == _EVERY_LEVEL else str(each)
        if grid := _GRID.fullmatch(text):
            first, last, step = map(int, grid.groups("1"))
            if not (0 < first <= last <= n and first < n and step):
                raise InputError(
                    f"The grid {text} does not fit; write FIRST:LAST:STEP within 1 and {n - 1}."
                )
            levels.append(np.arange(first, min(last + 1, n), step))
        elif not math.isnan(as_number(each)):
            levels.append(np.array([level._checked(each)]))
        elif text in rules():
            chosen.append(text)
        else:
            raise unknown_name("rule for k named", text, [_EVERY_LEVEL, *rules()])
    return np.unique(np.concatenate(levels)), list(dict.fromkeys(chosen))


def _log_quantile(true: Parent, q: object) -> tuple[float, float]:
    probability = checked_fraction("A quantile's probability", q, 0.999)
    value = true.quantile(probability)
    if value <= 0:
        raise InputError(
            f"The {probability:g} quantile of {true} is not positive, so its error has no "
            "logarithm; choose a higher one."
        )
    return probability, math.log(value)


def _entrant(text: str, true: Parent, wanted: list[str]) -> Entrant:
    name, _, listing = text.partition(":")
    given: dict[str, object] = {}
    for pair in filter(None, listing.split(",")):
        key, equals, value = pair.partition("=")
        if not (equals and value) or key in given:
            raise InputError(
                f"{text!r} cannot be read; give each option once, as in corrected_hill:tau=0,k1=90."
            )
        given[key] = value
    if not (method := method_named(name)).rules:
        return Entrant(text, name, settle(method.options, given, name), False, (AUTO,))
    kind = estimator_named(name)
    taken = tuple(rule for rule in wanted if rule == FIXED or rule in kind.rules)
    if not taken:
        raise InputError(f"{name} takes none of these rules; add one of {', '.join(kind.rules)}.")
    declared = [*kind.options, *(o for r in taken if r != FIXED for o in rules()[r].options)]
    entrant = Entrant(text, name, {}, given.get("beta") == _TRUE, taken)
    for key, number in (("rho", true.rho), ("beta", true.beta)):
        if given.get(key) == _TRUE:
            if not math.isfinite(number):
                raise InputError(f"{true} has no finite {key}; give a number in place of true.")
            given[key] = number
    return replace(entrant, options=settle(declared, given, name))
