"""The R check of censored fits, the Pareto variants and layers: it agrees, and it can fail."""

import re

import numpy as np
import pytest

import tailcore
from example_series import SERIES
from r_session import require_r
from tailbridge import check_summary
from tailbridge._check import comparisons
from tailbridge._check.cases import answer_of, case_of
from tailbridge._check.child import Watch
from tailbridge._check.declarations import OWN, Comparison
from tailbridge._check.jobs import Job, run_jobs

FIRE = SERIES["danish_fire"]
LAYERS = [(50, 50, 197, 10, 1, 1), (None, 12, 197, 100)]
SAMPLES = {
    "capped": tailcore.Sample(np.minimum(FIRE, 25), censored=FIRE >= 25),
    "open": tailcore.Sample(FIRE, censored=np.arange(FIRE.size) % 7 == 3),
    "cut": tailcore.Sample(FIRE[FIRE < 50]),
    "whole": tailcore.Sample(FIRE),
}
CENSORED = ["hill", "moment", "gpd"]


@pytest.fixture(autouse=True)
def _r(only_rscript):
    require_r("actuar")


def answer(sample, method, layers=LAYERS):
    fit = tailcore.fit(sample, method, k=200)
    priced = [fit.layer(*terms).to_dict() for terms in layers]
    return {**answer_of(fit, [0.999], per_year=197), "layers": priced}


def compared(sample, answers):
    cases = [case_of(each, True) for each in answers]
    jobs = [
        Job(each, [case for case in cases if each.applies_to(case)])
        for each in comparisons.declared(Comparison)
        if each.ours is None and each.suits(sample)
    ]
    return cases, run_jobs([job for job in jobs if job.cases], sample, Watch(200, None))[0]


@pytest.mark.parametrize(
    ("name", "methods", "layers"),
    [
        ("capped", CENSORED, LAYERS[:1]),
        ("open", CENSORED, [(3, 2, 5, 1, 2, 0.5)]),
        ("cut", ["truncated_pareto"], [(20, 20, 197)]),
        ("whole", ["extended_pareto", "trimmed_hill", "pickands"], LAYERS[1:]),
    ],
)
def test_r_confirms_every_figure(name, methods, layers):
    sample = SAMPLES[name]
    cases, rows = compared(sample, [answer(sample, method, layers) for method in methods])
    assert [row for row in rows if row.status == "differ"] == []
    confirmed = {(row.method.split()[0], row.figure) for row in rows if row.status == "agree"}
    figures = {(c.method, f.label) for c in cases for f in c.figures if np.isfinite(f.value)}
    assert figures - confirmed <= {("truncated_pareto", "Expected shortfall 99.9%")}


def test_a_package_confirms_no_layer_that_it_had_no_part_in():
    given = answer(SAMPLES["whole"], "moment", [LAYERS[0], (50, 100, 197)])
    _, rows = compared(SAMPLES["whole"], [given])
    figures = [row.figure for row in rows if (row.package, row.status) == ("actuar", "agree")]
    assert len(figures) == 5 and all(figure.endswith("50 xs 50") for figure in figures)
    by_actuar = [row for row in rows if (row.package, row.status) == ("actuar", "agree")]
    assert {row.checked_by for row in by_actuar} == {"package in part"}
    assert all("only runs the recursion" in row.our_part for row in by_actuar)
    assert "with a package's help confirms every estimate" in check_summary(by_actuar)


def test_no_call_that_fits_with_our_r_code_counts_as_a_packages_own():
    for each in comparisons.declared(Comparison):
        for name, call in each.gives.items():
            if each.package != OWN and re.search(r"\b(own|claims)_\w+\(", each.fit + call):
                assert name in each.our_part, (each.package, name)


def test_an_error_in_a_layer_is_caught_by_both_sides():
    given = answer(SAMPLES["capped"], "hill", LAYERS[:1])
    for name in ("loss", "premium"):
        given["layers"][0][name]["value"] *= 1.005
    _, rows = compared(SAMPLES["capped"], [given])
    wrong = ("Expected loss of 50 xs 50", "Pure premium of 50 xs 50")
    expected = {(package, figure) for package in (OWN, "actuar") for figure in wrong}
    assert {(row.package, row.figure) for row in rows if row.status == "differ"} == expected
