"""Settings of different jobs together, and events on awkward data."""

import json
import math

import numpy as np
import pytest
from scipy.stats import norm

import tailcore
from floods_data import CREEK, CREEK_FILE
from tailgui.cli import main

YEARS = np.arange(1960, 2020)
LOSSES = (100 * (1 + np.random.default_rng(1).pareto(2, YEARS.size))).round(1)


@pytest.fixture
def answer(capsys):
    def run(path, flags=""):
        status = main(["fit", str(path), *flags.split(), "--json"])
        out, err = capsys.readouterr()
        return err if status else json.loads(out)

    return run


def written(folder, dates, values):
    rows = "".join(f"{date},{value}\n" for date, value in zip(dates, values, strict=True))
    (path := folder / "data.csv").write_text(f"Date,Loss\n{rows}")
    return path


@pytest.fixture
def annual(tmp_path):
    return written(tmp_path, [f"{year}-06-01" for year in YEARS], LOSSES)


@pytest.fixture
def storms(tmp_path):
    rng = np.random.default_rng(2)
    days = np.r_[rng.integers(0, 7300, 1500), rng.integers(0, 7300, 20).repeat(15)]
    sizes = np.r_[np.ones(1500), np.full(300, 8)] * (1 + rng.pareto(2, 1800))
    return written(tmp_path, np.datetime64("2000-01-01") + days, (1000 * sizes).round())


def level(found, years):
    return next(each["value"] for each in found["return_levels"] if each["years"] == years)


@pytest.mark.parametrize("dry", [0.3, 0.6])
def test_years_without_flow_are_a_share_apart(dry):
    rng = np.random.default_rng(3)
    records = rng.lognormal(0, 0.8, (20, YEARS.size)) * (rng.random((20, YEARS.size)) > dry)
    fits = [tailcore.fit(tailcore.Sample(each, YEARS)) for each in records]
    for years in (10, 100):
        truth = math.exp(0.8 * norm.isf(1 / years / (1 - dry)))
        levels = [fit.return_level(years) for fit in fits]
        assert np.median([each.value for each in levels]) == pytest.approx(truth, rel=0.25)
        assert sum(each.low < truth < each.high for each in levels) >= 16
    assert fits[0].return_level(1.05).value == 0
    for method in ("auto", "log_pearson3"):
        wet = tailcore.fit(fits[0]._sample, method).exceedance_probability(0)
        assert wet.value == pytest.approx(np.mean(records[0] > 0), abs=0.02)
    assert "dry_years" in tailcore.fit(fits[0]._sample, "gumbel").warning_codes


def test_too_few_wet_years_are_refused():
    with pytest.raises(tailcore.InputError, match="in 56 of 60 years"):
        tailcore.fit(tailcore.Sample(np.r_[np.zeros(56), 1, 2, 3, 4], YEARS))


def test_one_huge_year_leaves_the_common_levels_among_the_data():
    fit = tailcore.fit(tailcore.Sample(np.r_[LOSSES[1:], 1e12], YEARS))
    assert fit.return_level(2).value == pytest.approx(np.median(LOSSES), rel=0.1)
    assert "record_beyond_fit" in fit.warning_codes


@pytest.mark.parametrize("method", ["auto", "gumbel"])
@pytest.mark.parametrize(
    ("values", "code"),
    [
        (np.minimum(LOSSES, 200), "capped"),
        (np.random.default_rng(4).poisson(6, YEARS.size), "tied"),
        (LOSSES * 1.04 ** (YEARS - 1960), "trend_in_size"),
    ],
)
def test_annual_maxima_get_the_warnings_of_any_data(method, values, code):
    assert code in tailcore.fit(tailcore.Sample(values, YEARS), method).warning_codes
    assert code not in tailcore.fit(tailcore.Sample(LOSSES, YEARS), method).warning_codes


def test_a_gauge_that_tops_out_does_not_bound_the_floods():
    fit = tailcore.fit(tailcore.peaks(tailcore.Sample(CREEK.values.clip(0, 500), CREEK.dates)))
    assert "capped" in fit.warning_codes
    assert fit.return_level(100).high > CREEK.values.max()


def test_a_threshold_gives_the_same_floods_with_or_without_naming_peaks(answer):
    plain = answer(CREEK_FILE, "--threshold 150")
    assert (
        plain["return_levels"]
        == answer(CREEK_FILE, "--threshold 150 --events peaks")["return_levels"]
    )
    # The fifth largest flood of 54 years is near the 10-year level.
    fifth = np.sort(tailcore.peaks(CREEK).values)[-5]
    for found in (
        plain,
        answer(CREEK_FILE, "--k 200"),
        answer(CREEK_FILE, "--events peaks --k 50"),
    ):
        assert level(found, 10) == pytest.approx(fifth, rel=0.15)


@pytest.mark.parametrize("flag", ["--threshold", "--peak-threshold"])
def test_low_peaks_take_a_threshold_in_the_datas_own_sign(answer, flag):
    found = answer(CREEK_FILE, f"--tail lower --events peaks {flag} 20")
    assert found["events"]["threshold"] == -20


@pytest.mark.parametrize("flags", ["--method gev", "--events annual-maxima"])
def test_indexing_keeps_every_annual_maximum(answer, annual, flags):
    found = answer(annual, f"--inflation 3% {flags}")
    assert found["events"]["mean"] == pytest.approx(np.mean(LOSSES * 1.03 ** (2019 - YEARS)))


@pytest.mark.parametrize("bound", [110, 200])
def test_a_bound_on_size_keeps_the_time_observed(answer, annual, bound):
    found = answer(annual, f"--where Loss>{bound}")
    assert found["per_year"] == pytest.approx(np.mean(bound < LOSSES), rel=1e-3)
    found = answer(annual, f"--where Loss>{bound} --where Date>=1980 --method hill --k 5")
    assert found["per_year"] == pytest.approx(np.mean(LOSSES[20:] > bound), rel=1e-3)


def test_annual_maxima_of_large_values_only_warn_of_the_quiet_years(answer, annual):
    assert "empty_years" in answer(annual, "--where Loss>110 --method gev")["warning_codes"]
    assert "empty_years" in answer(CREEK_FILE, "--where Flow>300 --method gev")["warning_codes"]


def test_claims_have_no_running_total(answer, storms):
    assert "regular step" in answer(storms, "--duration 3 --duration-as total")


def test_layers_say_what_they_leave_out(answer, storms):
    def codes(flags):
        return answer(storms, f"--layer 10kxs10k {flags}")["warning_codes"]

    assert "clustered_layer" in codes("--reinstatements 2")
    assert "clustered_layer" not in codes("")
    assert "one_an_event" in codes("--events peaks")
    assert "low values" in answer(storms, "--layer 10kxs10k --tail lower")


@pytest.mark.parametrize(
    "flags",
    [
        "--duration-as total",
        "--events annual-minima --run-length 5",
        "--date-column= --design-life 30",
    ],
)
def test_a_setting_that_nothing_reads_is_named(answer, flags):
    found = answer(CREEK_FILE, f"--column Flow {flags}")
    said = found["warnings"][found["warning_codes"].index("unused")]
    assert flags.split()[-2] in said


def test_periods_far_beyond_the_record_share_one_warning(answer, annual):
    found = answer(
        annual,
        "--where Date>=2008 --task floods --quantile 0.9 --return-period 200 --return-period 500",
    )
    assert found["warning_codes"].count("far_beyond") == 1


def test_a_given_rate_answers_the_warning_that_asks_for_it(answer, tmp_path):
    rng = np.random.default_rng(5)
    days = np.datetime64("2000-01-01") + (7300 * np.sqrt(rng.random(2000))).astype(int)
    path = written(tmp_path, days, 1 + rng.pareto(2, 2000))
    assert "trend_in_number" in answer(path)["warning_codes"]
    assert "trend_in_number" not in answer(path, "--per-year 190")["warning_codes"]


def test_the_frequency_table_names_the_method_that_fitted_the_peaks(answer):
    found = answer(CREEK_FILE, "--threshold 150 --task floods")
    peaks = [each["method"] for each in found["frequency"] if each["events"]["kind"] == "peaks"]
    assert peaks == ["auto", "gpd"]


def test_the_shortfall_of_heavy_annual_maxima_follows_their_gamma():
    # Exact quantiles of Fréchet's law, whose shortfall is near its level over 1 - γ.
    values = (-np.log((np.arange(YEARS.size) + 0.5) / YEARS.size)) ** -0.7
    fit = tailcore.fit(tailcore.Sample(np.random.default_rng(6).permutation(values), YEARS))
    assert fit.expected_shortfall(0.99).value == pytest.approx(100**0.7 / 0.3, rel=0.4)


def test_a_fit_of_all_the_values_goes_into_a_workbook(annual, tmp_path):
    assert main(["fit", str(annual), "--report", str(tmp_path / "years.xlsx")]) == 0
    assert (tmp_path / "years.xlsx").stat().st_size


@pytest.mark.parametrize("job", [tailcore.forecast, tailcore.backtest])
def test_daily_losses_are_no_annual_maxima(job):
    with pytest.raises(tailcore.InputError, match="gev is for annual maxima"):
        job(np.random.default_rng(7).normal(size=1200), method="gev")
