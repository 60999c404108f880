"""A desk's own Value at Risk, and what a forecast says of its dates."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import tailcore
from markets_series import stormy_losses
from tailcore import InputError, Sample, backtest, forecast

VALUES, SIGMAS = stormy_losses(1000)
DATES = pd.bdate_range("2020-01-01", periods=1000)
LOSSES = pd.Series(VALUES, DATES)
VAR = pd.Series(2.566 * SIGMAS[:-1], DATES)  # the true one
HITS = int((LOSSES > VAR).sum())


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("unit", [1, 1e6])
def test_every_day_is_scored_whatever_the_sign_and_the_unit(sign, unit):
    found = backtest(unit * VALUES, var=sign * unit * VAR.to_numpy())
    assert (found.model, found.days, found.hits, found.warnings) == ("given", 1000, HITS, ())
    gain = stats.binom.logpmf(HITS, 1000, HITS / 1000) - stats.binom.logpmf(HITS, 1000, 0.01)
    assert found.kupiec.p == pytest.approx(stats.chi2.sf(2 * gain, 1))


def test_each_figure_stays_with_its_loss():
    order, losses = np.random.default_rng(0).permutation(1000), VALUES.copy()
    losses[[3, 500]] = np.nan
    shuffled = Sample(losses[order], DATES[order])
    for found in (
        backtest(shuffled, var=VAR.to_numpy()[order]),
        backtest(pd.Series(losses, DATES), var=VAR[::-1]),
    ):
        np.testing.assert_array_equal(found.value_at_risk, VAR[~np.isnan(losses)])


def test_days_without_a_figure_are_left_out_and_counted():
    gaps = VAR.copy()
    gaps.iloc[[10, 11]], gaps.iloc[400] = np.nan, 0
    found = backtest(LOSSES, var=gaps)
    assert (found.days, found.warning_codes) == (997, ("given_gaps",))
    assert "3 of the 1,000 days, first on 2020-01-15" in found.warnings[0]


def test_a_shortfall_that_is_too_small_is_found():
    losses, sigmas = stormy_losses(8000, 1)
    at_risk = 2.566 * sigmas[:-1]
    assert backtest(losses, var=at_risk, shortfall=1.02 * at_risk).shortfall.p < 0.001
    assert backtest(losses, var=at_risk, shortfall=1.5 * at_risk).shortfall.p > 0.5


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (
            {"var": VAR * np.where(np.arange(1000) < 990, 1, -1)},
            "mixed signs: it is negative on 10",
        ),
        ({"var": VAR / 1000}, "too small .* another unit"),
        ({"var": VAR * 100}, "too large .* another unit"),
        ({"var": VAR.to_numpy()[1:]}, "1,000 losses but 999 entries in var"),
        ({"var": VAR * np.nan}, "no figure on any day"),
        ({"var": 1.3 * VAR, "shortfall": VAR}, "swapped"),
        ({"var": VAR, "model": "normal"}, "leave out the model"),
        ({"model": "given"}, "give their Value at Risk"),
        ({"shortfall": VAR}, "give their Value at Risk"),
    ],
)
def test_what_cannot_be_scored_is_refused(given, cause):
    with pytest.raises(InputError, match=cause):
        backtest(LOSSES, **given)


@pytest.mark.parametrize(("shift", "advice"), [(-1, "one day later"), (1, "one day earlier")])
def test_a_shifted_column_is_noticed_and_the_advice_mends_it(shift, advice):
    shifted = VAR.shift(shift)
    assert advice in backtest(LOSSES, var=shifted).warnings[-1]
    mended = shifted.shift(1 if "later" in advice else -1)
    assert "given_shifted" not in backtest(LOSSES, var=mended).warning_codes


@pytest.mark.parametrize("seed", range(10))
def test_a_book_that_changes_its_size_is_not_taken_for_a_shift_or_a_unit(seed):
    size = np.exp(np.cumsum(np.random.default_rng(seed).normal(0, 0.15, 1000)))
    assert backtest(LOSSES * size, var=VAR * size).warnings == ()


def test_one_days_figure_is_doubted_against_ten_days_losses():
    assert backtest(LOSSES, var=VAR, horizon=10).warning_codes == ("given_horizon",)
    found = backtest(LOSSES, var=VAR * 10**0.5, horizon=10)
    assert found.warnings == () and list(found.value_at_risk) == list(VAR[::10] * 10**0.5)


def test_a_forecast_names_its_date_and_the_blank_days_after_it():
    assert forecast(LOSSES).after == DATES[-1] and forecast(VALUES).to_dict()["after"] is None
    blank = LOSSES.where(DATES[-7] > DATES)
    for losses, day in ((blank, "2023-10-20"), (blank[::-1], "2023-10-20"), (blank.values, "993")):
        (warning,) = (w for w in forecast(losses).warnings if w.code == "blank_after")
        assert f"{day}: 7 later rows" in warning


def test_weekends_of_zeros_and_a_move_across_a_gap_are_doubted():
    assert "closed_days" in forecast(LOSSES.asfreq("D", fill_value=0)).warning_codes
    gap = LOSSES.drop(DATES[400:600])
    gap[DATES[600]] = 12
    assert "move_across_gap" in forecast(gap).warning_codes
    calendar = {"closed_days", "move_across_gap", "recent_gap", "blank_after"}
    assert not calendar & set(forecast(gap.drop(DATES[600])).warning_codes)


def test_prices_that_cross_zero_are_sent_to_their_differences():
    with pytest.raises(tailcore.InputError, match="returns='difference'"):
        forecast(np.cumsum(VALUES) - np.cumsum(VALUES).mean())
