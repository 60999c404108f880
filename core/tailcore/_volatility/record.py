"""The result of a backtest: one model's daily forecasts, their scores and the verdict."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np

from tailcore._base.arrays import Bools, Floats, Ints, quietly
from tailcore._base.messages import Caution, code_of
from tailcore._base.numbers import finite_or_none, percent, readable
from tailcore._data.dates import Dates
from tailcore._data.sides import UPPER, Side
from tailcore._volatility import scores
from tailcore._volatility.scores import Significance

LEVEL = 0.05
BASEL_DAYS = 250
# With fewer hits due, a model that has twice as many passes more often than not.
_FEWEST_DUE = 5
_SIDES = {
    1: "High values count as losses (upper tail).",
    -1: "Falls count as losses (lower tail).",
    0: "Moves of either sign count as losses.",
}


@dataclass(frozen=True, repr=False, eq=False)
class Backtest:
    """How a model's forecasts held. A hit is a loss above that day's Value at Risk.

    Attributes
    ----------
    model, probability, window, refit, volatility, method
        What was rolled. The last two are None where the model has none.
    horizon : int
        The days that each loss sums. Above 1, a day below stands for such a period.
    dates, losses, value_at_risk, expected_shortfall, is_hit : ndarray
        An entry for each day that was forecast. Without dates, `dates` is None.
    next_value_at_risk, next_expected_shortfall : float
        The model's forecast for the day after the data.
    days, hits, due
        The numbers of days, of hits, and of the hits that a right model has on average.
    kupiec, independence, conditional_coverage, shortfall
        Tests, each with `statistic` and `p`: of the number of hits, of their bunching, of both,
        and of whether the hits exceed their expected shortfalls.
    zone, recent_zone : {"green", "yellow", "red"}
        Basel's traffic light over all the days, and over the last 250.
    quantile_loss : float
        Smaller is better, among models on the same days.
    passed : bool
        Whether neither `kupiec` nor `independence` rejects at 5%.
    verdict : str
    warnings, warning_codes : tuple of str

    Examples
    --------
    >>> import numpy as np, tailcore
    >>> result = tailcore.backtest(np.random.default_rng(1).standard_t(4, 3000), "normal")
    >>> result.days, result.hits > result.due
    (2000, True)
    """

    model: str
    probability: float
    window: int
    refit: int
    volatility: str | None
    method: str | None
    dates: Dates | None
    losses: Floats
    value_at_risk: Floats
    expected_shortfall: Floats
    next_value_at_risk: float
    next_expected_shortfall: float
    shortfall: Significance
    warnings: tuple[Caution, ...]
    horizon: int = 1
    _side: Side = UPPER
    # The number of each period's last day in the series, from 1.
    _numbers: Ints = field(default_factory=lambda: np.empty(0, np.int64))

    @cached_property
    def is_hit(self) -> Bools:
        return self.losses > self.value_at_risk

    @property
    def days(self) -> int:
        return self.losses.size

    @property
    def hits(self) -> int:
        return int(np.count_nonzero(self.is_hit))

    @property
    def due(self) -> float:
        return round(self.days * (1 - self.probability), 9)

    @property
    def kupiec(self) -> Significance:
        return scores.kupiec(self.is_hit, 1 - self.probability)

    @property
    def independence(self) -> Significance:
        return scores.independence(self.is_hit)

    @property
    def conditional_coverage(self) -> Significance:
        return scores.conditional_coverage(self.is_hit, 1 - self.probability)

    @property
    def zone(self) -> str:
        return self._zone_of(self.is_hit)

    @property
    def recent_zone(self) -> str:
        return self._zone_of(self.is_hit[-(BASEL_DAYS // self.horizon) :])

    @quietly
    def _zone_of(self, hits: Bools) -> str:
        return scores.zone(hits, 1 - self.probability)

    @property
    def quantile_loss(self) -> float:
        return scores.quantile_loss(self.losses, self.value_at_risk, self.probability)

    @property
    def passed(self) -> bool:
        return min(self.kupiec.p, self.independence.p) >= LEVEL

    @property
    def warning_codes(self) -> tuple[str, ...]:
        return tuple(map(code_of, self.warnings))

    @property
    def verdict(self) -> str:
        hits = {0: "no hits", 1: "1 hit"}.get(self.hits, f"{self.hits:,} hits")
        count = f"{hits} where {self.due:,.1f} were due".replace(".0 were", " were")
        count = count.replace("where 1 were", "where 1 was")
        if self.kupiec.p >= LEVEL:
            count += ", which chance explains"
        else:
            count += f", so it {'understates' if self.hits > self.due else 'overstates'} the risk"
        sentences = [f"{outcome(self)}: {count}."]
        if self.independence.p < LEVEL:
            again = self.is_hit[1:][self.is_hit[:-1]].mean() > self.is_hit.mean()
            pattern = "come in bunches" if again else "follow each other too rarely for chance"
            sentences.append(f"The hits {pattern}.")
        if self.shortfall.p < LEVEL:
            those = "on those days" if self.horizon == 1 else "in those periods"
            sentences.append(f"The losses {those} exceed its expected shortfall.")
        if outcome(self) == "Unproven":
            sentences.append(f"So few {period_noun(self)} could not expose a wrong model.")
        return " ".join([*sentences, _SIDES[self._side.sign]])

    def to_dict(self) -> dict[str, Any]:
        """The scores, for strict JSON."""
        plain = ("model", "probability", "window", "refit", "volatility", "method", "horizon")
        scored = (
            "days",
            "hits",
            "due",
            "quantile_loss",
            "zone",
            "recent_zone",
            "passed",
            "verdict",
        )
        tests = ("kupiec", "independence", "conditional_coverage", "shortfall")
        return {
            **{name: getattr(self, name) for name in (*plain, *scored)},
            **{name: getattr(self, name).to_dict() for name in tests},
            "next_value_at_risk": finite_or_none(self.next_value_at_risk),
            "next_expected_shortfall": finite_or_none(self.next_expected_shortfall),
            "warnings": [str(each) for each in self.warnings],
            "warning_codes": list(self.warning_codes),
        }

    def __repr__(self) -> str:
        window = f", each from a window of {self.window:,}" if self.window else ""
        rows = {
            "Model": ", ".join(filter(None, (self.model, self.volatility, self.method))),
            f"Value at Risk {percent(self.probability)}": (
                f"{self.days:,} {period_noun(self)}{window}"
            ),
            "Number of hits (Kupiec)": f"p = {readable(self.kupiec.p)}",
            "Bunching (Christoffersen)": f"p = {readable(self.independence.p)}",
            "Expected shortfall": f"p = {readable(self.shortfall.p)}",
            "Basel zone": self.zone,
            "Quantile loss": readable(self.quantile_loss),
        }
        lines = [*(f"{label:<27}{text}" for label, text in rows.items()), self.verdict]
        return "\n".join([*lines, *(f"Warning: {warning}" for warning in self.warnings)])


def period_noun(result: Backtest) -> str:
    return "days" if result.horizon == 1 else f"periods of {result.horizon} days"


def day_numbers(result: Backtest) -> Ints:
    """Where each day that was tested stands in the series, from 1."""
    return result._numbers


def outcome(result: Backtest) -> Literal["Holds", "Fails", "Unproven"]:
    """The verdict in one word."""
    if not result.passed:
        return "Fails"
    return "Holds" if result.due >= _FEWEST_DUE else "Unproven"
