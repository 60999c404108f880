import math
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tailcore
import textbook

X = np.random.default_rng(0).pareto(2, 500) + 1


@pytest.mark.parametrize(
    ("x", "cause"),
    [
        ([], "empty"),
        ([math.nan] * 20, "all missing"),
        (["a", "b", "c"], "not a number"),
        ([1.5, 2, "3"], "'3', which is not a number"),
        ([5.0] * 100, "constant"),
        ([5.0] * 99 + [6.0], "nearly constant"),
        (1 + 1e-14 * X, "nearly constant"),
        ([*0 * X, 1, 2, 3, 4], "too few positive"),
        ([1, 2], "too few values"),
        ([*X, math.inf], "501 is infinite"),
        ([-math.inf, *X], "1 is infinite"),
        (X.reshape(2, -1), "single column"),
        ([[1, 2], [3]], "single column"),
        (X > 2, "true/false"),
        (X + 1j, "complex"),
        (np.arange(50).astype("datetime64[D]"), "dates"),
        (None, "list or an array"),
    ],
)
@pytest.mark.parametrize("method", ["auto", "corrected_hill"])
def test_bad_data_names_its_cause(x, cause, method):
    with pytest.raises(tailcore.InputError, match=cause):
        tailcore.fit(x, method)


@pytest.mark.parametrize("x", [-X, [*-X, 1, 2, 3, 4]])
@pytest.mark.parametrize("method", ["power_law", "corrected_hill"])
def test_a_power_law_needs_positive_values(x, method):
    with pytest.raises(tailcore.InputError, match="too few positive"):
        tailcore.fit(x, method)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"method": "hil"}, "did you mean 'hill'"),
        ({"method": "hill", "k": 0}, "from 1 to 499"),
        ({"method": "hill", "k": 500}, "from 1 to 499"),
        ({"method": "hill", "k": 2.5}, "whole number"),
        ({"method": "hill", "k": True}, "whole number"),
        ({"method": "hill", "k": [1, 2]}, "one whole number"),
        ({"method": "hill", "k": "plugin"}, "did you mean 'plug_in'"),
        ({"method": "hill", "k": "optimal_k0"}, "choose from plug_in"),
        ({"method": "hill", "tua": 0}, "did you mean 'tau'"),
        ({"method": "hill", "rho": 1}, "at most 0"),
        ({"method": "hill", "k1": 500}, "k1 = 500 is out of range"),
        ({"method": "hill", "beta": "at_k"}, "beta must be a number"),
        ({"method": "hill_jackknife", "theta": 1}, "from 0.01 to 0.99"),
        ({"method": "caeiro_gomes", "alpha": 0.5}, "from 1 to 10"),
        ({"method": "invariant_hill", "outer_k": 500}, "outer_k = 500 is out of range"),
        ({"method": "port_hill", "corrected": "maybe"}, "true or false"),
        ({"tau": 0}, "no auto option"),
        ({"confidence": 95}, "between 0 and 1"),
        ({"seed": -1}, "seed must be"),
    ],
)
def test_bad_arguments_name_their_cause(arguments, cause):
    with pytest.raises(tailcore.InputError, match=cause):
        tailcore.fit(X, **arguments)


@pytest.mark.parametrize(
    "ask",
    [
        lambda fit: fit.quantile(99.9),
        lambda fit: fit.quantile(math.nan),
        lambda fit: fit.expected_shortfall(1),
        lambda fit: fit.exceedance_probability("big"),
        lambda fit: fit.return_level(100, per_year=0),
        lambda fit: fit.return_level(0.5, per_year=1),
        lambda fit: fit.scale("spacings"),
    ],
)
def test_bad_questions_are_refused(ask):
    with pytest.raises(tailcore.InputError):
        ask(tailcore.fit(X, "hill", k=50))


COUNTS = np.floor(10 * X).astype(int) - 12


@pytest.mark.parametrize(
    ("x", "missing"),
    [
        (COUNTS, 0),
        (tuple(COUNTS.tolist()), 0),
        (COUNTS.astype(np.float32), 0),
        (COUNTS[:, None], 0),
        ([Decimal(int(count)) for count in COUNTS], 0),
        ([*COUNTS.tolist(), None, math.nan], 2),
        (pd.Series([*COUNTS, None], dtype="Int64"), 1),
        (pd.Series([pd.NA, *COUNTS], dtype=object, index=range(501, 0, -1)), 1),
        (np.ma.masked_equal([*COUNTS, 10**9], 10**9), 1),
    ],
)
def test_ordinary_input(x, missing):
    fit = tailcore.fit(x, "hill", k=60)
    assert (fit.n, fit.m, fit.missing) == (500, np.sum(COUNTS > 0), missing)
    assert fit.gamma.value == pytest.approx(textbook.hill(COUNTS.astype(float), 60))


def test_auto_with_a_given_k_says_what_it_did():
    fit = tailcore.fit(X, k=50)
    assert (fit.method, fit.k, fit.interval) == ("corrected_hill", 50, "textbook")
    assert "auto chooses its own k" in str(fit)


AWKWARD = st.one_of(
    st.lists(st.integers(-3, 9), min_size=3, max_size=80),
    st.lists(st.floats(-1e12, 1e12), min_size=3, max_size=80),
    st.lists(st.floats(1e-100, 1e100), min_size=25, max_size=80),
)


@pytest.mark.parametrize("method", ["auto", *tailcore.methods()])
@settings(max_examples=40, deadline=None, derandomize=True)
@given(x=AWKWARD, k=st.one_of(st.none(), st.integers(1, 20), st.just("largest_run")))
def test_any_data_gives_an_explained_answer_or_a_clear_error(method, x, k):
    try:
        fit = tailcore.fit(x, method, k=k)
    except tailcore.InputError as error:
        assert str(error).endswith(".")
        return
    assert math.isfinite(fit.gamma.value)
    estimates = [fit.gamma, fit.alpha, fit.scale(), fit.exceedance_probability(2 * max(x))]
    estimates += [ask(q) for ask in (fit.quantile, fit.expected_shortfall) for q in (0.3, 0.999)]
    for estimate in estimates:
        numbers = [estimate.low, estimate.value, estimate.high]
        assert estimate.note or np.isfinite(numbers).all(), estimates.index(estimate)
        assert np.isnan(numbers).any() or numbers == sorted(numbers), estimates.index(estimate)
