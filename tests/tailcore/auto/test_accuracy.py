"""A quick guard on docs/accuracy.md: its targets, less what fewer runs leave to chance."""

import accuracy_cases as cases
import numpy as np
import pytest
from accuracy_scores import score

RUNS, SEED = 150, 1


def label(case):
    return case.label


def chance(rate, runs=RUNS):
    """Two standard errors of an observed share."""
    return 2 * np.sqrt(rate * (1 - rate) / runs)


@pytest.mark.parametrize("n", [500, 5000])
def test_the_targets_hold_on_the_ten_parents(n):
    scores = [score(case, n, RUNS, SEED + i) for i, case in enumerate(cases.GRID)]
    ratios, coverages, widths = (np.array([each[field] for each in scores]) for field in range(3))
    # An RMSE has a relative standard error of about 1 / sqrt(2 runs).
    noise = 2 / np.sqrt(2 * RUNS)
    assert (np.exp(np.log(ratios).mean(axis=0)) <= np.array([0.75, 1, 1]) + noise / 10**0.5).all()
    assert (ratios <= np.array([1.25, 1, 1]) + noise).all()
    assert (np.abs(coverages.mean(axis=0) - 0.955) <= 0.025).all()
    assert (coverages[[case.rho <= -0.5 for case in cases.GRID]] >= 0.88).all()
    assert (widths.mean(axis=0) <= 5 * (1 + noise / 10**0.5)).all()
    heavy = [each for each, case in zip(scores, cases.GRID, strict=True) if case.gamma >= 0.5]
    assert max(each.warned["any"] for each in heavy) <= 0.1
    assert np.mean([each.warned["any"] for each in heavy]) <= 0.03


@pytest.mark.parametrize("case", cases.LIGHT, ids=label)
def test_light_tails_are_called_light(case):
    assert score(case, 5000, RUNS, SEED).warned["not heavy"] >= 0.9


@pytest.mark.parametrize("case", [cases.armax(0.5, 0.5), cases.garch(0.25, 0.7)], ids=label)
def test_intervals_hold_on_clustered_series(case):
    result = score(case, 2000, RUNS, SEED)
    assert result.warned["clustered"] >= 0.95
    assert result.coverage[0] >= 0.88
    assert (result.coverage[1:] >= 0.88 - chance(0.88)).all()


@pytest.mark.parametrize("case", [*cases.COARSE, cases.shifted("student:3", 1)], ids=label)
def test_intervals_hold_on_rounded_capped_and_shifted_data(case):
    assert (score(case, 2000, RUNS, SEED).coverage >= 0.88).all()


@pytest.mark.parametrize(
    ("case", "kind"),
    [
        (cases.shifted("frechet:0.7", 30), "shift"),
        (cases.truncated(0.7, 0.005), "stops short"),
        (cases.by_quantile("Lognormal(1.5)", 0, cases.lognormal(1.5)), "lognormal"),
        (cases.capped("frechet:0.7", 0.01), "capped"),
        (cases.rounded("pareto:0.4", 1), "tied"),
    ],
    ids=lambda each: getattr(each, "label", each),
)
def test_spoilt_data_gets_its_warning(case, kind):
    assert score(case, 5000, 40, SEED).warned[kind] >= 0.9
