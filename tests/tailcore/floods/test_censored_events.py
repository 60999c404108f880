"""The default keeps its model when some events are only lower bounds."""

import numpy as np
import pytest
from scipy import special, stats

import tailcore
from floods_data import CREEK

MAXIMA = tailcore.annual_maxima(CREEK, 10).values[:40]
YEARS = 1960 + np.arange(40)


def test_censoring_the_smallest_maximum_changes_little():
    plain = tailcore.fit(tailcore.Sample(MAXIMA, YEARS))
    censored = tailcore.fit(tailcore.Sample(MAXIMA, YEARS, MAXIMA.min() == MAXIMA))
    without = tailcore.fit(tailcore.Sample(np.delete(MAXIMA, MAXIMA.argmin()), YEARS[1:]))
    assert (censored.interval, censored.tail_kind) == (plain.interval, plain.tail_kind)
    assert censored.return_level(100).value == pytest.approx(
        without.return_level(100).value, rel=0.02
    )


def weights(law, values, flags, prior):
    terms = np.where(flags[:, None], law.logsf(values[:, None]), law.logpdf(values[:, None]))
    return special.softmax(terms.sum(axis=0) + np.log(prior.ravel()))


@pytest.mark.parametrize("cap", [500, 300])
def test_censored_maxima_match_a_plain_sum_over_three_parameters(cap):
    values, flags = np.minimum(MAXIMA, cap), cap < MAXIMA
    location, log_scale, gamma = np.meshgrid(
        np.linspace(100, 340, 45), np.linspace(4, 6, 45), np.linspace(-0.9, 1.5, 60)
    )
    law = stats.genextreme(-gamma.ravel(), location.ravel(), np.exp(log_scale.ravel()))
    prior = 0.8 * stats.norm.pdf(gamma, 0.1, 0.122) + 0.2 * stats.norm.pdf(gamma, 0.2, 0.5)
    posterior = weights(law, values, flags, prior)
    level = tailcore.fit(tailcore.Sample(values, YEARS, flags)).return_level(100)
    assert posterior @ law.sf(level.value) == pytest.approx(0.01, rel=0.03)
    below = [posterior @ (law.isf(0.01) < limit) for limit in (level.low, level.high)]
    assert below == pytest.approx([0.025, 0.975], abs=0.005)


def test_censored_peaks_match_a_plain_sum():
    capped = tailcore.Sample(np.minimum(CREEK.values, 500), CREEK.dates, CREEK.values > 500)
    peaks = tailcore.peaks(capped, 250, 5)
    log_scale, gamma = np.meshgrid(np.linspace(3.5, 6.5, 120), np.linspace(-0.9, 1.5, 120))
    law = stats.genpareto(gamma.ravel(), 250, np.exp(log_scale.ravel()))
    storms = (peaks.n / np.count_nonzero(CREEK.values > 250)) ** 2
    parts = [(storms, 0.05, 0.1), (1 - storms, 0.08, 0.2), (0.03, 0.4, 0.3)]
    prior = sum(share * stats.norm.pdf(gamma, *normal) for share, *normal in parts)
    chance = weights(law, peaks.values, peaks.censored, prior) @ law.sf(
        tailcore.fit(peaks).return_level(100).value
    )
    rate = stats.lognorm(peaks.n**-0.5, scale=peaks.per_year).mean()
    assert rate * chance == pytest.approx(0.01, rel=0.02)


def test_an_unflagged_cap_counts_as_censoring_at_any_datum():
    values = np.minimum(MAXIMA, 500)
    flagged = tailcore.fit(tailcore.Sample(values, YEARS, MAXIMA >= 500)).return_level(100)
    for datum in (0, -2000):
        fit = tailcore.fit(tailcore.Sample(values + datum, YEARS))
        assert fit.return_level(100).value - datum == pytest.approx(flagged.value)
        assert "capped" in fit.warning_codes


def test_maxima_that_are_nearly_all_censored_are_refused():
    with pytest.raises(tailcore.InputError, match="censored"):
        tailcore.fit(tailcore.Sample(MAXIMA, YEARS, np.arange(40) > 2))
