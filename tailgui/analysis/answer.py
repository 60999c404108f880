"""The fit and the risk measures that the settings ask for."""

from dataclasses import asdict, dataclass
from typing import Any, NamedTuple

import tailcore
from tailgui.analysis.data import Data
from tailgui.analysis.settings import Settings

_USUAL_RETURN_PERIODS = (10.0, 100.0)


class Measure(NamedTuple):
    """`at` is the probability, the period in years or the level that was asked about."""

    label: str
    at: float
    estimate: tailcore.Estimate


@dataclass(frozen=True, eq=False)
class Analysis:
    data: Data
    settings: Settings
    fit: tailcore.Fit
    per_year: float | None
    quantiles: tuple[Measure, ...]
    shortfalls: tuple[Measure, ...]
    return_levels: tuple[Measure, ...]
    exceedances: tuple[Measure, ...]

    @property
    def measures(self) -> tuple[Measure, ...]:
        return (*self.quantiles, *self.shortfalls, *self.return_levels, *self.exceedances)

    @property
    def warnings(self) -> tuple[str, ...]:
        """The fit's warnings, then each caveat on a measure with the measures it concerns."""
        labels_by_note: dict[str, list[str]] = {}
        for label, _, estimate in self.measures:
            if estimate.note:
                labels_by_note.setdefault(estimate.note, []).append(label)
        caveats = (f"{', '.join(labels)}: {note}" for note, labels in labels_by_note.items())
        return (*self.fit.warnings, *caveats)

    def to_dict(self) -> dict[str, Any]:
        """What `tailgui fit --json` prints."""

        def listed(key: str, measures: tuple[Measure, ...]) -> list[dict[str, Any]]:
            return [{key: each.at, **each.estimate.to_dict()} for each in measures]

        data = self.data
        counts = asdict(data.series.counts)
        return {
            "column": data.series.name,
            "returns": data.returns,
            "tail": data.tail,
            **self.fit.to_dict(),
            **{name: counts[name] for name in ("missing", "non_numeric", "undated")},
            "per_year": self.per_year,
            "quantiles": listed("probability", self.quantiles),
            "expected_shortfalls": listed("probability", self.shortfalls),
            "return_levels": listed("years", self.return_levels),
            "exceedance_probabilities": listed("level", self.exceedances),
            "warnings": list(self.warnings),
            "notes": list(data.notes),
        }


def analyse(data: Data, settings: Settings) -> Analysis:
    fit = tailcore.fit(
        data.sample,
        settings.method,
        k=settings.k,
        confidence=settings.confidence,
        seed=settings.seed,
        **settings.options,
    )
    per_year = data.series.per_year if settings.per_year is None else settings.per_year
    return Analysis(
        data,
        settings,
        fit,
        per_year,
        quantiles=tuple(
            Measure(f"Value at Risk {percent(q)}", q, fit.quantile(q)) for q in settings.quantiles
        ),
        shortfalls=tuple(
            Measure(f"Expected shortfall {percent(q)}", q, fit.expected_shortfall(q))
            for q in settings.quantiles
        ),
        return_levels=_return_levels(fit, settings.return_periods, per_year),
        exceedances=tuple(
            Measure(f"Chance of exceeding {level:,.12g}", level, fit.exceedance_probability(level))
            for level in settings.levels
        ),
    )


def percent(fraction: float) -> str:
    return f"{100 * fraction:.12g}%"


def _return_levels(
    fit: tailcore.Fit, periods: tuple[float, ...] | None, per_year: float | None
) -> tuple[Measure, ...]:
    if per_year is None:
        if periods:
            raise tailcore.InputError(
                "Return levels need the number of observations a year, which no dates "
                "give here; state that number (--per-year)."
            )
        return ()
    if periods is None:
        # A rate of 0 or less goes on to the core, which says what is wrong with it.
        periods = tuple(years for years in _USUAL_RETURN_PERIODS if not 0 < years * per_year <= 1)
    return tuple(
        Measure(f"{years:,.12g}-year level", years, fit.return_level(years, per_year))
        for years in periods
    )
