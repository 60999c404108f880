"""Runs with different counts of positive values share a block, and give what each gives alone."""

import contextlib

import numpy as np
import pytest

import tailcore
from tailcore.simulation import _batch, parent, simulate
from tailcore.simulation._design import checked_design


@pytest.mark.parametrize("n", [24, 1500])
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"tau": 0.5, "rho_form": "minimum"},
        {"k1": "log_log"},
        {"k1": "power_0.995"},
        {"k1": 13},
        {"rho": -1},
        {"beta": "at_k"},
        {"rho": "true", "beta": "true"},
    ],
    ids=str,
)
def test_each_run_has_its_own_rho_and_beta(options, n):
    """Of 24 values, some runs have too few positive ones for ρ, or for that k1."""
    student, runs = parent("student:2"), 30
    paths = np.full((runs, n - 1), np.nan)
    for run, row in enumerate(paths):
        x, given = student.sample(n, run=run), options
        if options.get("beta") == "true":
            given = {"rho": student.rho, "beta": student.beta * np.mean(x > 0) ** -student.rho}
        with contextlib.suppress(tailcore.InputError):
            path = tailcore.path(x, "corrected_hill", **given)
            row[path.k - 1] = path.gamma
    method = "corrected_hill:" + ",".join(f"{key}={value}" for key, value in options.items())
    (curve,) = simulate(student, n, runs, methods=method, replicates=1).curves
    defined = np.isfinite(paths).sum(axis=0)
    assert (runs - curve.undefined == defined).all()
    assert curve.mean[defined > 0] == pytest.approx(np.nanmean(paths[:, defined > 0], 0), rel=1e-7)


def test_a_batch_is_a_few_blocks():
    design = checked_design("ev:0.5", 1000, 500, 1, "corrected_hill", "all", (), None, 0)
    sizes = [len(block) for block, _ in _batch._blocks(design, range(500))]
    assert sum(sizes) == 500 and min(sizes) > 100
