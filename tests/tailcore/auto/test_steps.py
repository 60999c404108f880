"""The steps of `auto`, each against a plain second implementation."""

import numpy as np
import pytest
from scipy import special, stats

from tailcore._auto import slopes
from tailcore._auto.posterior import posterior
from tailcore._auto.prior import BETA, PRIOR, RHO, families
from tailcore._auto.slopes import measure_slopes


def descending(law, n, seed=0):
    return -np.sort(-law.rvs(n, random_state=np.random.default_rng(seed)))


def test_a_bin_is_the_time_at_risk_over_the_exact_values():
    x = descending(stats.lomax(2), 900)
    is_open = np.random.default_rng(1).random(x.size) < 0.3
    exact = x[~is_open]
    found, edges = measure_slopes(exact[None], x[is_open]), slopes._edges(exact.size)
    walls = np.append(np.inf, exact[edges[1:]])
    within = np.clip(x[:, None], walls[1:], walls[:-1])
    threshold, counted = x[found.k], special.digamma(np.diff(edges))
    assert found.log_index[0] == pytest.approx(
        np.log(np.log(within / walls[1:]).sum(axis=0)) - counted, abs=1e-4
    )
    assert found.log_scale[0] == pytest.approx(
        np.log((within - walls[1:]).sum(axis=0) / threshold) - counted, abs=1e-4
    )
    survival = stats.ecdf(stats.CensoredData(exact, right=x[is_open])).sf.evaluate(threshold)
    assert found.seen_at[0] + found.lead == pytest.approx(-np.log(survival))


@pytest.mark.parametrize("digits", [0, 2, 12])
def test_reading_part_of_a_large_sample_changes_next_to_nothing(digits, monkeypatch):
    x = np.round(descending(stats.pareto(1.5), 200_000), digits)[None]
    partly = measure_slopes(x)
    monkeypatch.setattr(slopes, "_READ_IN_FULL", x.size)
    fully = measure_slopes(x)
    for name in ("depths", "log_index", "log_scale", "seen"):
        assert getattr(partly, name) == pytest.approx(getattr(fully, name), abs=5e-3)


@pytest.mark.parametrize(
    ("law", "gamma", "rho", "beta"),
    [
        (stats.invweibull(2), 0.5, -1, 0.5),
        (stats.burr12(1, 2), 0.5, -0.5, 1),
        (stats.t(2), 0.5, -1, 1.5),
    ],
)
def test_a_power_law_shape_is_the_local_index_of_its_distribution(law, gamma, rho, beta):
    z = np.linspace(0.1, 12, 30)
    x = law.isf(np.exp(-z) * law.sf(0))
    index = law.sf(x) / (x * law.pdf(x))
    shapes = families(z, PRIOR)[2].means[0]
    (shape,) = shapes[(rho == RHO) & (beta == BETA)] - shapes[0]
    assert gamma * np.exp(shape) == pytest.approx(index)


def test_the_lognormal_shape_is_its_local_index():
    z, law = np.linspace(0.1, 30, 30), stats.lognorm(1)
    x = law.isf(np.exp(-z))
    assert np.exp(families(z, PRIOR)[0].means[4, 0]) == pytest.approx(law.sf(x) / (x * law.pdf(x)))


def test_the_posterior_conditions_each_shape_on_the_bins():
    bins = measure_slopes(descending(stats.lognorm(1), 700)[None])
    found, seen = posterior(bins, PRIOR), bins.depths.size
    z = np.append(bins.depths, bins.seen_at[0] + np.cumsum(found.widths) - found.widths / 2)
    for family, belief in zip(families(z, PRIOR)[::2], found.families[::2], strict=True):
        for member, shape in np.ndindex(family.weights.shape):
            mean = family.means[member, shape]
            joint = family.covariances[member] + np.diag(
                np.pad(bins.variance[0], (0, z.size - seen))
            )
            evidence = stats.multivariate_normal(mean[:seen], joint[:seen, :seen])
            assert belief.log_evidence[0, member, shape] == pytest.approx(
                evidence.logpdf(bins.log_index[0]) + seen / 2 * np.log(2 * np.pi)
            )
            # By the blocks of the joint precision, where the code uses those of the covariance.
            precision = np.linalg.inv(joint)
            left = np.linalg.inv(precision[seen:, seen:])
            moved = -left @ precision[seen:, :seen] @ (bins.log_index[0] - mean[:seen])
            assert belief.means[0, member, shape] == pytest.approx(mean[seen:] + moved, abs=1e-6)
            assert belief.covariances[0, member] == pytest.approx(left, abs=1e-6)
