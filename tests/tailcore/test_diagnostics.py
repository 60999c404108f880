import numpy as np
import pytest

from tailcore import diagnostics

X = np.array([4.0, -1, 2, 2, 9, 0])


def test_mean_excess_counts_only_values_above_each_threshold():
    thresholds, means = diagnostics.mean_excess(X)
    assert thresholds.tolist() == [4, 2, 0, -1]
    assert means == pytest.approx([np.mean(X[u < X] - u) for u in thresholds])


def test_pareto_quantiles_of_the_positive_values_refer_to_all():
    points = diagnostics.pareto_quantiles(X)
    assert np.exp(points.x) == pytest.approx([7, 7 / 2, 7 / 3, 7 / 4])
    assert np.exp(points.y) == pytest.approx([9, 4, 2, 2])


def test_summary_survives_huge_values():
    summary = diagnostics.summary(X * 1e300)
    assert (summary["values"], summary["positive"], summary["distinct"]) == (6, 4, 5)
    assert summary["standard deviation"] == pytest.approx(1e300 * X.std(ddof=1))
    assert summary["median"] == 2e300
