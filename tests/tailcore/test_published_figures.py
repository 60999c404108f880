"""The papers' case studies and simulation tables."""

import numpy as np
import pytest

import tailcore
from example_series import SERIES


def test_caeiro_and_gomes_case_study_of_the_pound():
    x, options = SERIES["eur_gbp_losses"], {"tau": 0, "k1": "power_0.995"}
    second = tailcore.second_order(x, **options)
    hill = tailcore.fit(x, "hill", k=24)
    levels = range(24, 121)
    assert (hill.m, second.k1) == (384, 372)
    assert (round(second.rho, 2), round(second.beta, 2)) == (-0.61, 1.06)
    assert round(hill.gamma.value, 2) == 0.16
    corrected = tailcore.path(x, "corrected_hill", k=levels, **options)
    assert round(np.median(corrected.gamma), 2) == 0.24
    assert tailcore.fit(x, "hill", **options).k == 35


@pytest.mark.parametrize(("losses_only", "expected"), [(True, 0.0215), (False, 0.0182)])
def test_median_spacing_quantile_of_the_pound(losses_only, expected):
    x = SERIES["eur_gbp_losses"]
    path = tailcore.path(
        x[x > 0] if losses_only else x,
        "corrected_hill",
        k=range(24, 121),
        tau=0,
        k1=372,
        quantile_method="spacing",
    )
    assert round(np.median(path.quantile(0.999).value), 4) == expected


def test_caeiro_gomes_and_rodrigues_case_study_of_the_dollar():
    x, options = SERIES["eur_usd_gains"], {"tau": 0, "k1": "log_log"}
    assert round(tailcore.second_order(x, **options).rho, 2) == -0.69
    paths = [tailcore.path(x, m, **options) for m in ("hill", "corrected_hill", "weighted_hill")]
    runs = [tailcore.largest_run(path) for path in paths]
    assert [(run.gamma, run.length) for run in runs] == [(0.3, 126), (0.3, 194), (0.3, 171)]
    assert tailcore.largest_run(paths).method == "corrected_hill"


@pytest.mark.parametrize(
    ("parent", "method", "options", "published"),
    [
        ("frechet", "invariant_caeiro_gomes", {"alpha": 1.9}, 0.8234),
        ("pareto", "invariant_hill", {"corrected": True}, 0.4395),
        ("pareto", "invariant_caeiro_gomes", {"alpha": 1.61}, 1.0421),
    ],
)
def test_li_peng_and_nadarajah_interval_lengths(parent, method, options, published):
    """Their Table 3 at n = 2000, at the levels that reproduce it: the paper states none."""
    n = 2000
    k0 = int(2 * (n - 1) ** (2 / 3))
    lengths = []
    for draws in np.random.default_rng(1).standard_exponential((400, n)):
        x = 1 / draws if parent == "frechet" else np.exp(2 * draws)
        path = tailcore.path(x, method, k=k0, **options)
        lengths.append(path.high[0] - path.low[0])
    assert np.mean(lengths) == pytest.approx(published, rel=0.02)
