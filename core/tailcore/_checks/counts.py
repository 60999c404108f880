"""Whether the yearly numbers of a list of claims can stand for the year that is priced.

Each year's count is compared with what its time and its exposure lead one to expect. The tests are
set so that together they fire on about 2% of steady books.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from tailcore._base.arrays import Floats, Ints
from tailcore._base.messages import Caution, Message, Remedy
from tailcore._data.dates import calendar_years, date_text
from tailcore._data.sample import Sample, complete_part

# As normal deviates. The recent years are tried in several ways, and so need more.
_GROWTH, _THIN, _SHORT, _SCATTERED, _SOMEWHAT_SCATTERED = 2.6, 2.8, 2.3, 2.6, 1.645
# Smaller departures are not worth a warning.
_LEAST_CHANGE, _THIN_SHARE, _LEAST_DISPERSION = 0.1, 0.6, 2.0
_POISSON_FREEDOM = 2
_FEWEST_YEARS, _MOST_RECENT = 3, 5
_FEWEST_IN_A_DAY, _WORKING_DAYS = 5, 260


class YearlyCounts(NamedTuple):
    """`weights` is what each calendar year adds to the time observed."""

    years: Ints
    counts: Floats
    weights: Floats

    def part(self, chosen: slice) -> "YearlyCounts":
        return YearlyCounts(self.years[chosen], self.counts[chosen], self.weights[chosen])

    @property
    def rate(self) -> float:
        return float(self.counts.sum() / self.weights.sum())

    @property
    def span(self) -> str:
        first, last = self.years[[0, -1]]
        return str(first) if first == last else f"{first} to {last}"


def is_list_of_events(sample: Sample) -> bool:
    """Whether each value came when it did, so that their number is itself a matter of chance."""
    return sample._time.are_events and not sample._origin.kind.are_events


def years_observed(sample: Sample) -> tuple[Ints, Floats] | None:
    """Of a dated list of events: the calendar years, and what each adds to the time observed."""
    time = sample._time
    if not time.shares or sample.dates is None or not is_list_of_events(sample):
        return None
    years, shares = np.transpose(time.shares)
    weights = np.array(time.weights) if time.weights else shares
    return years[weights > 0].astype(np.int64), weights[weights > 0]


def count_error(sample: Sample) -> float:
    """The standard error of ln(the values a year): Poisson's, or more if the years scatter more."""
    if not is_list_of_events(sample):
        return 0.0
    return math.sqrt(_findings(sample)[1] / sample.n)


def count_warnings(sample: Sample) -> tuple[Caution, ...]:
    return (*_findings(sample)[0], *_many_on_one_day(sample)) if is_list_of_events(sample) else ()


def has_yearly_counts(sample: Sample) -> bool:
    """Whether there are enough years for these tests."""
    return (found := years_observed(sample)) is not None and found[0].size >= _FEWEST_YEARS


def _findings(sample: Sample) -> tuple[tuple[Caution, ...], float]:
    """The warnings, and the counts' variance over Poisson's."""
    complete, observed = complete_part(sample), years_observed(sample)
    if (
        complete is None
        or complete.dates is None
        or observed is None
        or not has_yearly_counts(sample)
    ):
        return (), 1.0
    years, weights = observed
    of_claims = calendar_years(complete.dates)
    counts = np.searchsorted(of_claims[~np.isnat(complete.dates)], years[:, None] + np.arange(2))
    every = YearlyCounts(years, np.diff(counts).ravel().astype(np.float64), weights)
    if not every.rate:
        return (), 1.0
    # Rates are stated as the sample's own number a year is.
    unit = (sample.per_year or 0) / every.rate
    recent = _thin_years(every, _is_by_year_only(sample))
    earlier = every.part(slice(years.size - recent))
    found = [_thin_warning(sample, every, recent, unit)] if recent else []

    steady = np.full(earlier.years.size, earlier.rate)
    rates = _rates_with_a_trend(earlier)
    has_grown = _is_trend_clear(earlier, rates)
    if has_grown:
        found.append(_growth_warning(sample, earlier, unit))
    dispersion, deviate = _dispersion(earlier, rates if has_grown else steady, 1 + has_grown)
    if deviate > _SCATTERED and dispersion > _LEAST_DISPERSION:
        found.append(_scatter_warning(dispersion))
    return tuple(found), dispersion if deviate > _SOMEWHAT_SCATTERED else 1.0


def _is_by_year_only(sample: Sample) -> bool:
    """Whether the dates leave open how much of the last year was observed."""
    book, dates = sample._origin.book, sample.dates
    if dates is None or (book is not None and book.period is not None):
        return False
    return np.unique(dates[~np.isnat(dates)]).size <= len(sample._time.shares)


def _dispersion(counts: YearlyCounts, rates: Floats, fitted: int) -> tuple[float, float]:
    """Pearson's statistic over its degrees of freedom; and that as a normal deviate."""
    expected, freedom = rates * counts.weights, counts.years.size - fitted
    if freedom < 2 or not expected.all():
        return 1.0, 0.0
    dispersion = float(np.sum((counts.counts - expected) ** 2 / expected) / freedom)
    variance = 2 / (9 * freedom)
    return dispersion, (math.cbrt(dispersion) - 1 + variance) / math.sqrt(variance)


def student_as_normal(t_squared: float, freedom: int) -> float:
    """Student's t as a normal deviate, by Wallace's approximation."""
    return math.sqrt((freedom - 0.5) * math.log1p(t_squared / freedom))


def _clearness(deviance: float, counts: YearlyCounts) -> float:
    """A change's deviance as a normal deviate, judged against the scatter of these years too."""
    has_trend = counts.years.size > _FEWEST_YEARS
    rates = _rates_with_a_trend(counts) if has_trend else np.full(counts.years.size, counts.rate)
    freedom = counts.years.size - 1 - has_trend
    dispersion = _dispersion(counts, rates, 1 + has_trend)[0]
    # A few years say little of their own scatter, so it is pooled with Poisson's.
    pooled = (freedom * dispersion + _POISSON_FREEDOM) / (freedom + _POISSON_FREEDOM)
    return student_as_normal(deviance / pooled, freedom + _POISSON_FREEDOM)


def _deviance(counts: Floats, expected: Floats) -> float:
    """Twice the Poisson log-likelihood ratio, where both have the same total."""
    seen = counts > 0
    return max(float(2 * counts[seen] @ np.log(counts[seen] / expected[seen])), 0.0)


def _rates_with_a_trend(counts: YearlyCounts) -> Floats:
    """Each year's rate under steady growth, by Newton's method for the Poisson regression."""
    time, slope = counts.years - counts.years.mean(), 0.0
    if not counts.rate or time.size < _FEWEST_YEARS:
        return np.full(time.size, counts.rate)
    for _ in range(8):
        shares = counts.weights * np.exp(slope * time)
        mean = np.average(time, weights=shares)
        step = (np.average(time, weights=counts.counts) - mean) / np.average(
            (time - mean) ** 2, weights=shares
        )
        slope += np.clip(step, -5 / time.size, 5 / time.size)
    growth: Floats = np.exp(slope * time)
    return growth * float(counts.counts.sum() / (growth @ counts.weights))


def _is_trend_clear(counts: YearlyCounts, rates: Floats) -> bool:
    if not counts.rate or abs(rates[-1] / counts.rate - 1) < _LEAST_CHANGE:
        return False
    steady, moving = (_deviance(counts.counts, x * counts.weights) for x in (counts.rate, rates))
    return _clearness(max(steady - moving, 0), counts) > _GROWTH


def _thin_years(every: YearlyCounts, may_be_short: bool) -> int:
    """How many of the last years have clearly fewer claims than those just before them."""
    size, best, clearest = every.years.size, 0, 0.0
    for recent in range(1, min(_MOST_RECENT, size - 2) + 1):
        earlier, late = every.part(slice(size - recent)), every.part(slice(size - recent, None))
        before = earlier.part(slice(-_MOST_RECENT, None))
        if late.rate >= _THIN_SHARE * before.rate:
            continue
        counts, weights = (np.array([x[at].sum() for x in (before, late)]) for at in (1, 2))
        deviance = _deviance(counts, weights * counts.sum() / weights.sum())
        deviate = _clearness(deviance, earlier)
        least = _SHORT if recent == 1 and may_be_short else _THIN
        if deviate > max(least, clearest):
            best, clearest = recent, deviate
    return best


def _rounded(rate: float) -> float:
    return float(f"{rate:.3g}")


def _thin_warning(sample: Sample, every: YearlyCounts, recent: int, unit: float) -> Caution:
    before, late = every.part(slice(-recent)), every.part(slice(-recent, None))
    rate = _rounded(before.rate * unit)
    finding = Message(
        "{now:,g} a year in {late}, against {rate:,g} in {before}",
        now=_rounded(late.rate * unit),
        late=late.span,
        rate=rate,
        before=before.span,
    )
    # The cause is not known, so no rate is offered.
    if recent == 1 and _is_by_year_only(sample):
        wording = (
            "The last year looks short: {finding}. It counts as a whole year, so the figures per "
            "year are too low if it was not; state the time observed ({setting[period]})."
        )
        return Caution("short_last_year", wording, finding=finding, rate=rate)
    wording = (
        "The recent years have few values{basis}: {finding}. If claims are still to be reported, "
        "the figures per year are too low; if the book has shrunk, too high. {advice}"
    )
    basis, advice = _basis_and_advice(sample)
    return Caution(
        "thin_recent_years", wording, basis=basis, finding=finding, rate=rate, advice=advice
    )


def _basis_and_advice(sample: Sample) -> tuple[str, Message]:
    book = sample._origin.book
    if book is not None and book.exposure:
        advice = "Check the shares reported, and that premiums are at one level of rates"
        return " for the exposure", Message(advice + " ({setting[exposure]}).")
    return "", Message("Give each year's exposure and share reported ({setting[exposure]}).")


def _growth_warning(sample: Sample, counts: YearlyCounts, unit: float) -> Caution:
    ends = max(1, round(counts.years.size / 6))
    early, recent = counts.part(slice(ends)), counts.part(slice(-ends, None))
    first, last = _rounded(early.rate * unit), _rounded(recent.rate * unit)
    basis, advice = _basis_and_advice(sample)
    return Caution(
        "trend_in_number",
        "The number of values a year{basis} has {changed}, from {first:,g} in {early} to {last:,g} "
        "in {recent}. Figures per year use the average. {advice} Or give the recent rate "
        "({setting[per_year]}).",
        Remedy(f"Use {last:,g} a year", "per_year", f"{last:.15g}") if last else None,
        basis=basis,
        advice=advice,
        changed="risen" if last > first else "fallen",
        first=first,
        last=last,
        early=early.span,
        recent=recent.span,
    )


def _scatter_warning(dispersion: float) -> Caution:
    return Caution(
        "counts_vary",
        "The yearly number of values varies {times:.2g} times as much as a Poisson count's. The "
        "intervals allow for that in its mean. But a layer's annual terms, standard deviation and "
        "1-in-200 year take the count as Poisson, so bad years are worse than they show.",
        times=dispersion,
    )


def _many_on_one_day(sample: Sample) -> Iterator[Caution]:
    """Warn of a day with more claims than chance would give any, in a book dated by the day."""
    if sample.dates is None or not (years := len(sample._time.shares)):
        return
    days, counts = np.unique(sample.dates.astype("datetime64[D]"), return_counts=True)
    days, counts = days[~np.isnat(days)], counts[~np.isnat(days)]
    if days.size <= 12 * years or (most := int(counts.max())) < _FEWEST_IN_A_DAY:
        return
    mean = sample.n / max(years * _WORKING_DAYS / 2, days.size)
    log_chance = most * math.log(mean) - mean - math.lgamma(most + 1)
    if most > 3 * mean and log_chance + math.log(years * 365) < math.log(1e-3):
        yield Caution(
            "many_on_one_day",
            "{most:,} values are dated {day}, far more than chance would put on one day, and each "
            "counts as an event of its own. That suits a cover for each risk. For a cover of each "
            "event, add up the claims of one event first.",
            most=most,
            day=date_text(days[counts.argmax()]),
        )
