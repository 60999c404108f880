"""A small seeded version of benchmarks/real_data.py, with the same targets."""

import subprocess

import accuracy_cases as cases
import numpy as np
import pytest
import real_data
from accuracy_scores import generalized_pareto, score, summary
from scipy import stats

from r_session import require_r

POPULATIONS = """
save <- function(x, name) write(x, paste0(name, ".txt"), ncolumns = 1)
losses <- function(prices) -diff(log(as.matrix(prices)))
data(moby, swiss_prot, package = "poweRlaw")
data(DowJones30, package = "fBasics")
data(USDCHF, package = "timeSeries")
save(moby, "moby_words")
save(swiss_prot$Value, "swiss_prot")
save(losses(DowJones30[, -1]), "dow30_losses")
save(losses(USDCHF@.Data), "usdchf_30min")
"""


def missed(data, cells):
    return [row for row in real_data.target_rows({data: summary(cells)}) if row[-1] != "yes"]


def test_the_targets_hold_on_four_real_populations(tmp_path):
    require_r("poweRlaw", "fBasics", "timeSeries")
    subprocess.run(["Rscript", "-e", POPULATIONS], cwd=tmp_path, check=True)
    found = real_data.populations(tmp_path)
    assert [each.size for each in found] == [75_840, 18_855, 10_745, 62_495]
    assert missed("real", score(found, generalized_pareto, 60)) == []


@pytest.mark.parametrize("data", real_data.PARENTS)
def test_the_targets_hold_on_the_parents(data):
    assert missed(data, score(*real_data.PARENTS[data], 20)) == []


@pytest.mark.parametrize("case", cases.AWKWARD, ids=lambda case: case.label)
def test_intervals_hold_on_awkward_data(case):
    runs = 80
    (cell,) = score([case], generalized_pareto, runs, cells={2000: (1e-3,)})
    # 90%, less two standard errors of an observed share.
    assert cell.coverage >= 0.9 - 2 * np.sqrt(0.9 * 0.1 / runs)


@pytest.mark.parametrize("gamma", [-0.3, 0.1, 0.8])
def test_the_baseline_is_the_likelihood_fit(gamma):
    x = -np.sort(-stats.genpareto(gamma).rvs(2000, random_state=1))
    shape, _, scale = stats.genpareto.fit(x[:200] - x[200], floc=0)
    found, quantile = generalized_pareto(x[None], np.array([1e-3]))
    assert found.item() == pytest.approx(shape, abs=2e-3)
    assert quantile.item() == pytest.approx(stats.genpareto.isf(0.01, shape, x[200], scale), 5e-3)
