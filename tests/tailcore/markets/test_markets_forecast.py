"""The volatility fit and the next day's risk, against fGarch, arch and plain loops."""

import json

import numpy as np
import pytest
from scipy.signal import lfilter

import tailcore
from markets_series import eur_usd_losses, stormy_losses
from tailcore import forecast
from tailcore._volatility import filters
from tailcore._volatility.likelihood import Filter
from tailcore._volatility.recursion import linear_recurrence, padded_length

LOSSES = eur_usd_losses()


def plain_variances(losses, mean, omega, a, b, g=0.0):
    errors = losses - mean
    variances = [omega + (a + g / 2 + b) * np.mean(errors**2)]
    for error in errors:
        variances.append(omega + (a + g * (error > 0)) * error**2 + b * variances[-1])
    return np.array(variances)


def plain_deviance(losses, mean, **parameters):
    variances = plain_variances(losses, mean, **parameters)[:-1]
    return np.sum(np.log(variances) + (losses - mean) ** 2 / variances)


@pytest.mark.parametrize("days", [1, 16, 17, 300, 5000])
def test_the_recursion_is_a_linear_filter(days):
    b = np.array([0, 1e-9, 0.5, 0.999999])
    x = np.random.default_rng(0).random((4, 2, padded_length(days)))
    expected = [lfilter([1], [1, -each], rows) for each, rows in zip(b, x, strict=True)]
    np.testing.assert_allclose(linear_recurrence(x, b), expected, rtol=1e-11)


def test_the_derivatives_are_those_of_the_deviance():
    scaled = np.tile((LOSSES - LOSSES.mean()) / LOSSES.std(), (5, 1))
    at, step = np.tile([0.05, 0.04, 0.03, 0.08, 0.88], (5, 1)), 1e-6
    above, below = (Filter(scaled, at + s * np.eye(5)).newton_terms() for s in (step, -step))
    exact, expected = Filter(scaled, at).newton_terms(), Filter(scaled, at).fisher_scoring_terms()
    gradient = (above.deviance - below.deviance) / (2 * step)
    np.testing.assert_allclose([exact.gradient[0], expected.gradient[0]], [gradient] * 2, 1e-6)
    hessian = (above.gradient - below.gradient) / (2 * step)
    np.testing.assert_allclose(exact.hessian[0], hessian, 1e-6)


def test_garch_agrees_with_fgarch():
    """fGarch 4022.89 garchFit."""
    found = forecast(LOSSES, "garch")
    assert found.parameters == {
        "omega": pytest.approx(0.004405, abs=2e-5),
        "a": pytest.approx(0.022153, abs=1e-4),
        "b": pytest.approx(0.968067, abs=1e-4),
    }
    assert found.sigma == pytest.approx(0.55993, abs=1e-4)


def test_the_filtered_tail_agrees_with_fgarch_and_evd():
    """fGarch 4022.89 garchFit, then evd 2.3-6.1 fpot."""
    found = forecast(LOSSES, "garch", method="gpd", k=100)
    assert found.quantile(0.99).value == pytest.approx(1.25424, abs=5e-4)
    assert found.expected_shortfall(0.99).value == pytest.approx(1.49724, abs=5e-4)


def test_gjr_weighs_losses_as_arch_does():
    """arch 9.0.0 on the returns."""
    assert forecast(LOSSES).parameters["g"] == pytest.approx(0.01332, abs=2e-4)


def test_ewma_agrees_with_arch():
    """arch 9.0.0 EWMAVariance, as a normal Value at Risk 99%."""
    found = forecast(LOSSES, "ewma")
    assert (found.mean, found.sigma * 2.326347874) == pytest.approx((0, 1.2024695), abs=1e-6)


@pytest.mark.parametrize("name", ["garch", "gjr"])
def test_the_volatilities_follow_from_the_parameters(name):
    found = forecast(LOSSES, name)
    expected = np.sqrt(plain_variances(LOSSES, found.mean, **found.parameters))
    np.testing.assert_allclose([*found.sigmas, found.sigma], expected, rtol=1e-10)


@pytest.mark.parametrize("start", range(0, 4001, 800))
def test_no_fit_of_arch_is_likelier_on_the_sp500(start):
    from arch import arch_model
    from arch.data import sp500

    losses = -100 * np.diff(np.log(sp500.load()["Adj Close"].to_numpy()))[start : start + 1000]
    mu, omega, a, g, b = arch_model(-losses, o=1).fit(disp="off", backcast=losses.var()).params
    ours = forecast(losses)
    theirs = plain_deviance(losses, -mu, omega=omega, a=a, b=b, g=g)
    assert theirs - 0.1 < plain_deviance(losses, ours.mean, **ours.parameters) < theirs + 1e-4


@pytest.mark.parametrize("unit", [1e-150, 0.01, 1e9, 1e150])
@pytest.mark.parametrize("name", ["garch", "gjr", "ewma"])
def test_the_unit_does_not_matter(name, unit):
    base, scaled = (forecast(LOSSES * each, name).quantile(0.99) for each in (1, unit))
    expected = np.array([base.value, base.low, base.high]) * unit
    np.testing.assert_allclose([scaled.value, scaled.low, scaled.high], expected, rtol=1e-6)


@pytest.mark.parametrize("name", ["garch", "gjr"])
def test_awkward_windows_converge_within_the_constraints(name):
    rng = np.random.default_rng(0)
    calm = rng.standard_normal((40, 500))
    days = np.arange(500)
    rows = np.concatenate(
        [
            calm,
            rng.standard_t(2, calm.shape),
            calm * np.exp(days / 150),
            calm * np.exp(-days / 150),
            calm + 30 * (days == rng.integers(500, size=(40, 1))),
            np.round(calm / 2),
        ]
    )
    found = filters.filter_volatility(filters.VOLATILITIES[name], rows, 500)
    _, omega, gain, loss, b = found.parameters.T
    assert found.converged.all()
    assert omega.min() > 0 and min(gain.min(), loss.min(), b.min()) > -1e-9
    assert ((gain + loss) / 2 + b).max() < 1


def test_a_fit_that_is_cut_short_says_so(monkeypatch):
    whole = filters.minimize
    monkeypatch.setattr(filters, "minimize", lambda *a, **k: whole(*a, **k | {"steps": 1}))
    found = forecast(LOSSES)
    assert not found.converged and found.warning_codes[0] == "not_converged"


def test_the_intervals_cover_the_true_value_at_risk():
    from scipy.stats import t

    covered = []
    for seed in range(100):
        losses, sigmas = stormy_losses(1000, seed)
        found = forecast(losses).quantile(0.99)
        covered.append(found.low < sigmas[-1] * t.ppf(0.99, 6) * np.sqrt(4 / 6) < found.high)
    assert 0.88 <= np.mean(covered) < 1


def test_the_forecast_prints_and_is_strict_json():
    found = forecast(LOSSES, method="hill", k=50)
    assert f"Value at Risk 99%          {found.quantile(0.99)}" in repr(found)
    assert json.loads(json.dumps(found.to_dict(), allow_nan=False))["residuals"]["k"] == 50


@pytest.mark.parametrize(
    ("losses", "message"),
    [
        (100 + np.cumsum(LOSSES), "look like prices"),
        (LOSSES[:60], "only 60 losses"),
        (np.append(LOSSES[:300], np.zeros(400)), "constant for 400 days, from day 301 to day 700"),
        (tailcore.Sample(LOSSES, censored=LOSSES > 2), "leave out censoring"),
    ],
)
def test_what_is_not_daily_losses_is_refused(losses, message):
    with pytest.raises(tailcore.InputError, match=message):
        forecast(losses)


@pytest.mark.parametrize(
    ("losses", "code"),
    [
        (np.append(LOSSES, np.zeros(30)), "constant_stretch"),
        (1 + LOSSES / 100, "one_sided"),
        (np.insert(LOSSES, 700, 69.3), "jump"),
        (np.insert(LOSSES, 700, [-230, 230]), "jump"),
        (LOSSES[:200], "short_series"),
        (tailcore.Sample(LOSSES, dates=1 + np.arange(LOSSES.size) // 2), "repeated_dates"),
    ],
)
def test_doubtful_losses_are_warned_of(losses, code):
    assert code in forecast(losses).warning_codes
    assert code not in forecast(LOSSES).warning_codes
