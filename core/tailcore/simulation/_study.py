"""The result of a study."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from tailcore._base.arrays import Floats, quietly
from tailcore._base.errors import InputError
from tailcore._base.numbers import finite_or_none, readable
from tailcore.simulation._design import FIXED, Cell, Design
from tailcore.simulation._parents import Parent
from tailcore.simulation._tally import (
    BOUNDED,
    COVERED,
    DEFINED,
    ERROR,
    LENGTH,
    LEVEL,
    SQUARE,
    WITH_INTERVAL,
    Tally,
)

Row = dict[str, str | int | float | None]

# A level at which only a few lucky runs have an estimate must not win as the optimal one.
_ENOUGH_DEFINED = 0.95
_MEASURES = ("mean", "bias", "rmse", "coverage", "length")
_COUNTS = ("undefined", "no_interval", "unbounded")


@dataclass(frozen=True, eq=False)
class Curve:
    """How one method estimates γ, or the log of the quantile at `probability`.

    With the `rule` "fixed" the arrays run over the levels `k`. With any other they have one
    entry, and `k` is the mean level chosen. `undefined` counts the runs without an estimate, and
    the measures are over the rest. Of those, `no_interval` count as misses in `coverage`, and
    neither they nor the `unbounded` intervals enter `length`. `best` is the index of the least
    RMSE, if there is one, and `reff` the study's reference RMSE over that.

    Examples
    --------
    >>> from tailcore.simulation import simulate
    >>> (curve,) = simulate("pareto:1", 50, 200, methods="hill", k=[5, 40]).curves
    >>> curve.k, curve.best
    (array([ 5., 40.]), 1)
    """

    method: str
    rule: str
    probability: float | None
    true: float
    k: Floats = field(repr=False)
    mean: Floats = field(repr=False)
    bias: Floats = field(repr=False)
    rmse: Floats = field(repr=False)
    coverage: Floats = field(repr=False)
    length: Floats = field(repr=False)
    undefined: Floats = field(repr=False)
    no_interval: Floats = field(repr=False)
    unbounded: Floats = field(repr=False)
    best: int | None
    reff: float
    reff_se: float


@dataclass(frozen=True, eq=False, repr=False)
class Study:
    """What `simulate` found. Every REFF refers to the first curve that has the same target.

    Attributes
    ----------
    curves : tuple of Curve
        One for each method, rule and target.
    notes : tuple of str
        Which rows of the summary rest on fewer than all runs, and why.

    Examples
    --------
    >>> from tailcore.simulation import simulate
    >>> [curve.method for curve in simulate("frechet:1", 50, 20).curves]
    ['hill', 'corrected_hill']
    """

    parent: Parent
    n: int
    runs: int
    replicates: int
    confidence: float | None
    seed: int
    curves: tuple[Curve, ...]
    notes: tuple[str, ...]

    def summary(self) -> list[Row]:
        """A row for each rule, and for each path at its optimal level, with the REFF.

        Examples
        --------
        >>> from tailcore.simulation import simulate
        >>> first = simulate("frechet:1", 50, 20).summary()[0]
        >>> first["method"], first["rule"], first["reff"]
        ('hill', 'optimal', 1.0)
        """
        return [
            self._row(curve, curve.best)
            | {
                "rule": "optimal" if curve.rule == FIXED else curve.rule,
                "reff": finite_or_none(curve.reff),
                "reff_se": finite_or_none(curve.reff_se),
            }
            for curve in self.curves
        ]

    def rows(self) -> list[Row]:
        """The summary, then a row for each fixed level. What is undefined is None.

        Examples
        --------
        >>> from tailcore.simulation import simulate
        >>> rows = simulate("frechet:1", 50, 20, methods="hill", k=[5, 9]).rows()
        >>> [row["rule"] for row in rows]
        ['optimal', 'fixed', 'fixed']
        """
        paths = [curve for curve in self.curves if curve.rule == FIXED]
        return self.summary() + [self._row(c, at) for c in paths for at in range(c.k.size)]

    def _row(self, curve: Curve, at: int | None) -> Row:
        def entry(name: str, whole: bool = False) -> float | None:
            number = math.nan if at is None else float(getattr(curve, name)[at])
            return int(number) if whole and math.isfinite(number) else finite_or_none(number)

        return {
            "parent": str(self.parent),
            "n": self.n,
            "runs": self.runs,
            "method": curve.method,
            "rule": curve.rule,
            "target": "gamma" if curve.probability is None else "log_quantile",
            "probability": curve.probability,
            "k": entry("k", whole=curve.rule == FIXED),
            "true": curve.true,
            **{name: entry(name) for name in _MEASURES},
            **{name: entry(name, whole=True) for name in _COUNTS},
            **({"undefined": self.runs} if at is None else {}),
            "reff": None,
            "reff_se": None,
        }

    def __repr__(self) -> str:
        names = ("bias", "rmse", "coverage", "length", "reff", "reff_se")
        table = [["method", "rule", "target", "k", *names, "undefined"]]
        for row in self.summary():
            target = "γ" if row["probability"] is None else f"ln q({row['probability']})"
            level = "-" if row["k"] is None else f"{row['k']:.0f}"
            numbers = ["-" if (x := row[name]) is None else readable(float(x)) for name in names]
            words = [str(row["method"]), str(row["rule"]), target]
            table.append([*words, level, *numbers, str(row["undefined"])])
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        lines = [
            "  ".join(f"{x:{'<' if i < 3 else '>'}{widths[i]}}" for i, x in enumerate(cells))
            for cells in table
        ]
        title = f"{self.parent.label}, n = {self.n:,}, {self.runs:,} runs, seed {self.seed}"
        return "\n".join([title, *lines, *(f"Note: {note}" for note in self.notes)])


@quietly
def _rmse(sums: Floats) -> Floats:
    rmse: Floats = np.sqrt(sums[SQUARE] / sums[DEFINED])
    return rmse


def _best(sums: Floats) -> int | None:
    most = sums[DEFINED].max()
    eligible = np.flatnonzero(sums[DEFINED] >= _ENOUGH_DEFINED * most)
    return int(eligible[np.argmin(_rmse(sums)[eligible])]) if most else None


@quietly
def efficiencies(tally: Tally) -> dict[Cell, float]:
    """The first cell's least RMSE over each cell's, target by target."""
    references: dict[float | None, np.float64] = {}
    ratios = {}
    for cell, sums in tally.sums.items():
        best = _best(sums)
        least = np.float64(math.nan if best is None else _rmse(sums)[best])
        ratios[cell] = float(references.setdefault(cell.probability, least) / least)
    return ratios


@quietly
def concluded(design: Design, total: Tally, by_replicate: Sequence[Mapping[Cell, float]]) -> Study:
    curves = []
    for cell, reff in efficiencies(total).items():
        sums, true = total.sums[cell], design.truths[cell.probability]
        defined = sums[DEFINED]
        unmeasured = 0.0 if design.confidence else math.nan
        repeats = np.array([each[cell] for each in by_replicate])
        variance = np.sum((repeats - repeats.mean()) ** 2) / np.float64(repeats.size - 1)
        curves.append(
            Curve(
                *cell,
                true,
                k=design.levels.astype(np.float64) if cell.rule == FIXED else sums[LEVEL] / defined,
                mean=true + sums[ERROR] / defined,
                bias=sums[ERROR] / defined,
                rmse=_rmse(sums),
                coverage=sums[COVERED] / defined + unmeasured,
                length=sums[LENGTH] / sums[BOUNDED],
                undefined=design.runs - defined,
                no_interval=defined - sums[WITH_INTERVAL] + unmeasured,
                unbounded=sums[WITH_INTERVAL] - sums[BOUNDED] + unmeasured,
                best=_best(sums),
                reff=reff,
                reff_se=float(np.sqrt(variance / repeats.size)),
            )
        )
    notes = tuple(note for curve in curves if (note := _note(curve, design.runs, total)))
    if all(curve.best is None for curve in curves):
        raise InputError(notes[0])
    facts = (design.parent, design.n, design.runs, design.replicates, design.confidence)
    return Study(*facts, design.seed, tuple(curves), notes)


def _note(curve: Curve, runs: int, total: Tally) -> str:
    """Says so where a row of the summary rests on fewer than all runs."""
    missing = runs if curve.best is None else int(curve.undefined[curve.best])
    if not missing:
        return ""
    target = "γ" if curve.probability is None else f"the {curve.probability} quantile"
    by = "" if curve.rule in (FIXED, curve.method) else f" by the {curve.rule} rule"
    start = f"{curve.method}{by} gave no estimate of {target} in {missing:,} of {runs:,} runs"
    if reason := total.reasons.get((curve.method, curve.rule)):
        return f"{start}: {reason}"
    if curve.best is None and curve.rule == FIXED:
        return f"{start}, at any of the levels; choose other levels or options."
    return f"{start}; its figures are over the others."
