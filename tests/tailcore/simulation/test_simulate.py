"""The study's numbers, against a plain loop over `path` and `fit`, exact theory and a paper."""

import contextlib
import json
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import tailcore
from tailcore import InputError
from tailcore._estimators.hill import Hill
from tailcore._estimators.registry import ESTIMATORS
from tailcore.simulation import families, parent, simulate

MEASURES = ("mean", "bias", "rmse", "coverage", "length", "undefined", "no_interval", "unbounded")


def samples(text, n, runs, seed=0):
    return [parent(text).sample(n, seed=seed, run=run) for run in range(runs)]


def measured(triples, true):
    """The measures of one (value, low, high) for each run, written out plainly."""
    defined = [each for each in triples if math.isfinite(each[0])]
    lengths = [high - low for _, low, high in defined]
    errors = [value - true for value, _, _ in defined]

    def mean(numbers):
        return sum(numbers) / len(numbers) if numbers else math.nan

    return [
        true + mean(errors),
        mean(errors),
        math.sqrt(mean([error**2 for error in errors])),
        mean([low <= true <= high for _, low, high in defined]),
        mean([length for length in lengths if math.isfinite(length)]),
        len(triples) - len(defined),
        sum(map(math.isnan, lengths)),
        sum(map(math.isinf, lengths)),
    ]


def logs(value, low, high):
    if not value > 0:
        return [math.nan] * 3
    return [math.log(value), -math.inf if low <= 0 else math.log(low), math.log(high)]


def assert_measures(curve, at, triples):
    found = [getattr(curve, name)[at] for name in MEASURES]
    np.testing.assert_allclose(found, measured(triples, curve.true), rtol=1e-6, atol=1e-9)


@pytest.mark.parametrize("text", ["burr:0.5,-1", "student:3"])
@pytest.mark.parametrize("method", tailcore.methods())
def test_every_method_matches_a_loop_over_its_paths(method, text):
    n, runs, q, levels = 80, 24, 0.95, [1, 2, 3, 10, 25, 39, 44, 79]
    study = simulate(text, n, runs, methods=method, k=levels, quantiles=q, replicates=1, workers=1)
    paths = [tailcore.path(x, method) for x in samples(text, n, runs)]
    gammas = [dict(zip(p.k, zip(p.gamma, p.low, p.high, strict=True), strict=True)) for p in paths]
    quantiles = [dict(zip(p.k, map(logs, *p.quantile(q)), strict=True)) for p in paths]
    assert study.curves[1].true == math.log(parent(text).quantile(q))
    for curve, by_run in zip(study.curves, (gammas, quantiles), strict=True):
        for at, k in enumerate(levels):
            assert_measures(curve, at, [run.get(k, [math.nan] * 3) for run in by_run])


@pytest.mark.parametrize(
    ("method", "rule", "options"),
    [
        ("auto", None, {}),
        ("hill", "plug_in", {}),
        ("corrected_hill", "median", {"tau": 1}),
        ("moment", "largest_run", {"decimals": 2}),
        ("hill", "bootstrap", {"resamples": 20}),
        ("invariant_hill", "optimal_k0", {}),
    ],
)
def test_rules_match_a_loop_over_fit(method, rule, options):
    text = method + "".join(f":{name}={value}" for name, value in options.items())
    study = simulate("ev:0.5", 200, 12, methods=text, k=rule, quantiles=0.999, seed=4, workers=1)
    fits = []
    for run, x in enumerate(samples("ev:0.5", 200, 12, seed=4)):
        with contextlib.suppress(InputError):
            fits.append(tailcore.fit(x, method, k=rule, seed=run, **options))
    refused = [[math.nan] * 3] * (12 - len(fits))
    gamma, quantile = study.curves
    assert gamma.k[0] == pytest.approx(np.mean([fit.k for fit in fits]))
    assert_measures(gamma, 0, [(f.gamma.value, f.gamma.low, f.gamma.high) for f in fits] + refused)
    estimates = [fit.quantile(0.999) for fit in fits]
    assert_measures(quantile, 0, [logs(e.value, e.low, e.high) for e in estimates] + refused)


def test_hill_on_pareto_has_its_exact_distribution():
    """There k H / γ is a gamma variable of shape k."""
    runs, k, z = 20_000, np.array([5, 20, 99]), stats.norm.ppf(0.95)
    (curve,) = simulate("pareto:2", 100, runs, methods="hill", k=k, confidence=0.9).curves
    spread, law, margin = 2 / np.sqrt(k), stats.gamma(k, scale=1 / k), z / np.sqrt(k)
    assert (np.abs(curve.bias) < 4 * spread / math.sqrt(runs)).all()
    np.testing.assert_allclose(curve.rmse, spread, rtol=0.025)
    np.testing.assert_allclose(curve.length, 2 * z * spread, rtol=0.015)
    exact = law.cdf(1 / (1 - margin)) - law.cdf(1 / (1 + margin))
    np.testing.assert_allclose(curve.coverage, exact, atol=0.009)
    assert curve.k[curve.best] == 99


@pytest.mark.parametrize(
    ("text", "alpha", "length"), [("frechet:1", 1.9, 0.8234), ("pareto:2", 1.61, 1.0421)]
)
def test_interval_lengths_of_li_peng_and_nadarajah(text, alpha, length):
    """Their Table 3 at n = 2000, with k0 = floor(2 (n - 1)^(2/3))."""
    method = f"invariant_caeiro_gomes:alpha={alpha}"
    (row,) = simulate(text, 2000, 400, methods=method, k=317, workers=1).summary()
    assert row["length"] == pytest.approx(length, rel=0.03)


def test_reff_and_its_standard_error_come_from_the_replicates():
    names = ("hill", "moment")
    study = simulate("frechet:1", 60, 100, methods=names, replicates=4, workers=1)
    data = samples("frechet:1", 60, 100)
    errors = [np.array([tailcore.path(x, name).gamma - 1 for x in data]) for name in names]

    def reff(part):
        hill, moment = (np.sqrt((each[part] ** 2).mean(axis=0)).min() for each in errors)
        return hill / moment

    first, second = study.summary()
    assert (first["reff"], first["reff_se"]) == (1, 0)
    assert second["k"] == 2 + np.argmin((errors[1] ** 2).mean(axis=0))
    assert second["reff"] == pytest.approx(reff(slice(None)))
    repeats = [reff(slice(start, start + 25)) for start in range(0, 100, 25)]
    assert second["reff_se"] == pytest.approx(stats.sem(repeats))


def test_true_beta_is_converted_to_the_count_of_positive_values():
    method = "corrected_hill:rho=true,beta=true"
    (row,) = simulate("student:2", 400, 20, methods=method, k=50, workers=1).summary()
    # For Student's t with 2 degrees of freedom, ρ = -1 and β = 3.
    hills = [tailcore.path(x, k=50).gamma[0] for x in samples("student:2", 400, 20)]
    assert row["mean"] == pytest.approx(np.mean(hills) * (1 - 3 * (50 / 400) / 2))


def test_runs_without_an_estimate_are_counted_and_explained():
    study = simulate("student:4", 22, 60, methods="corrected_hill", k=[3, "plug_in"], workers=1)
    few = sum((x > 0).sum() < 10 for x in samples("student:4", 22, 60))
    assert [row["undefined"] for row in study.summary()] == [few, few] != [0, 0]
    assert f"in {few} of 60 runs: There are too few positive values" in study.notes[0]


def test_a_level_that_few_runs_reach_is_never_optimal():
    # This jackknife is at its best near k = m, and m varies from run to run.
    (curve,) = simulate("ev:0.5", 40, 300, methods="refined_corrected_jackknife").curves
    assert curve.undefined[np.nanargmin(curve.rmse)] > 150
    assert 300 - curve.undefined[curve.best] >= 0.95 * (300 - curve.undefined.min())


def test_a_new_estimator_needs_only_its_entry_in_the_registry(monkeypatch):
    class Doubled(Hill):
        name = "doubled"

        def estimate(self, k):
            return 2 * super().estimate(k)

    monkeypatch.setitem(ESTIMATORS, "doubled", Doubled)
    hill, doubled = simulate("gp:1", 50, 20, methods=["hill", "doubled"], workers=1).curves
    np.testing.assert_allclose(doubled.mean, 2 * hill.mean)


def test_levels_and_grids_are_merged_in_order():
    (curve,) = simulate("gp:1", 50, 2, methods="hill", k=["20:50:10", 7, "30", "2:3"]).curves
    assert list(curve.k) == [2, 3, 7, 20, 30, 40]


def test_without_intervals_the_rest_is_the_same():
    with_them, without = (simulate("ev:1", 50, 30, confidence=c).rows() for c in (0.95, None))
    gone = dict.fromkeys(("coverage", "length", "no_interval", "unbounded"))
    assert without == [row | gone for row in with_them]


@settings(derandomize=True, deadline=None, max_examples=40)
@given(
    st.sampled_from(list(families().values())),
    st.sampled_from(["auto", *tailcore.methods()]),
    st.integers(10, 60),
    st.integers(1, 6),
    st.data(),
)
def test_any_design_gives_consistent_strict_json(family, method, n, runs, data):
    numbers = [data.draw(st.floats(each.low, each.high)) for each in family.parameters]
    text = f"{family.name}:{','.join(map(repr, numbers))}"
    methods, k = ["port_hill", method], ["all", "plug_in"]
    study = simulate(text, n, runs, methods=methods, k=k, quantiles=0.99, workers=1)
    rows = json.loads(json.dumps(study.rows(), allow_nan=False))
    assert len({tuple(row) for row in rows}) == 1
    assert str(study).startswith(parent(text).label)
    for row in rows:
        assert (row["mean"] is None) == (row["undefined"] == runs)
        if row["mean"] is not None:
            assert abs(row["bias"]) <= row["rmse"] * (1 + 1e-12)
            assert 0 <= row["coverage"] <= 1
            assert row["undefined"] + row["no_interval"] + row["unbounded"] <= runs


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"n": 5}, "n must be a whole number from 10"),
        ({"n": None}, "n must be a whole number"),
        ({"runs": 0}, "runs must be a whole number of at least 1"),
        ({"replicates": 11}, "replicates must be a whole number from 1 to 10"),
        ({"methods": "hil"}, "did you mean 'hill'"),
        ({"methods": []}, "There is no method"),
        ({"methods": "hill:tau"}, "cannot be read"),
        ({"methods": "hill:tau=0,tau=1"}, "give each option once"),
        ({"methods": "hill:decimals=2"}, "There is no hill option 'decimals'"),
        ({"methods": "auto:tau=0"}, "There is no auto option"),
        ({"methods": "corrected_hill:rho=true"}, "pareto:1 has no finite rho"),
        ({"methods": "invariant_hill:outer_k=500"}, "outer_k = 500 is out of range"),
        ({"methods": "moment", "k": 1}, "at any of the levels"),
        ({"k": 50}, "k must be a whole number from 1 to 49"),
        ({"k": "10:60"}, "within 1 and 49"),
        ({"k": "10:20:0"}, "FIRST:LAST:STEP"),
        ({"n": 2_000_000}, "take a grid of k"),
        ({"k": 2.5}, "k must be a whole number"),
        ({"k": "plugin"}, "did you mean 'plug_in'"),
        ({"k": "optimal_k0"}, "hill takes none of these rules"),
        ({"k": [5, "optimal_k0"]}, "None of these methods takes the rule"),
        ({"quantiles": 99}, "between 0 and 1"),
        ({"parent": "student:4", "quantiles": 0.2}, "is not positive"),
        ({"confidence": 95}, "between 0 and 1"),
        ({"seed": -1}, "seed must be"),
        ({"workers": 0}, "workers must be"),
        ({"executor": "threads"}, "get_executor"),
    ],
)
def test_bad_designs(given, message):
    with pytest.raises(InputError, match=message):
        simulate(**{"parent": "pareto:1", "n": 50, "runs": 10, **given})
