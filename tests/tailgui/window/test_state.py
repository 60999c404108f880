"""The window's state and wording, without Qt."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tailcore
from example_series import SERIES
from table_files import make_series
from tailcore import Estimate, InputError
from tailgui.answer.headline import one_in
from tailgui.choices.parsing import read_numbers, read_probabilities, typed
from tailgui.selection.returns import drifts_like_prices
from tailgui.session.history import Session, State
from tailgui.settings import Settings
from tailgui.settings.changes import with_k, with_method, with_option
from tailgui.tables import EXAMPLES, read_table, read_text
from tailgui.text.wording import heaviness

seeded = settings(derandomize=True, deadline=None)
TABLE = read_text("x\n1.5\n2.5\n4.5\n9.5")


@seeded
@given(st.lists(st.one_of(st.integers(1, 4), st.sampled_from(["undo", "redo", "save"]))))
def test_history_is_a_list_with_a_cursor(steps):
    session, history, at, saved = Session(), [None], 0, None
    session.start(State(TABLE))
    for step in steps:
        if step == "undo":
            session.undo()
            at = max(at - 1, 0)
        elif step == "redo":
            session.redo()
            at = min(at + 1, len(history) - 1)
        elif step == "save":
            session.mark_saved(session.state, Path("work.tailgui"))
            saved = history[at]
        else:
            session.change("k", replace(session.settings, k=step))
            if step != history[at]:
                history, at = [*history[: at + 1], step], at + 1
        assert session.settings.k == history[at]
        assert session.unsaved == (history[at] != saved)


def test_changing_the_method_keeps_only_what_it_takes():
    tuned = with_option(with_option(Settings(), "beta", "at_k"), "tau", 1.0)
    assert (tuned.method, tuned.options) == ("corrected_hill", {"beta": "at_k", "tau": 1.0})
    ruled = with_option(with_k(tuned, "largest_run"), "decimals", 2)
    assert with_k(ruled, 50).options == tuned.options
    assert with_method(ruled, "hill").options == {"tau": 1.0, "decimals": 2}
    assert with_method(ruled, "auto") == Settings()
    inner = with_k(with_method(tuned, "invariant_hill"), "optimal_k0")
    for name in tailcore.methods():
        moved = with_method(inner, name)
        assert tailcore.fit(SERIES["danish_fire"], name, k=moved.k, **moved.options).k > 0


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("10, 100", (10, 100)),
        ("1,000 2,500,000.5", (1000, 2_500_000.5)),
        ("0,025; 10,50,100", (0.025, 10, 50, 100)),
        ("−1 1e3,", (-1, 1000)),
        (" ", ()),
    ],
)
def test_typed_numbers(text, numbers):
    assert read_numbers(text) == numbers


@seeded
@given(st.lists(st.floats(-1e18, 1e18, allow_subnormal=False), unique_by=lambda x: f"{x + 0:.15g}"))
def test_what_a_field_shows_reads_back(values):
    assert read_numbers(typed(values)) == pytest.approx(values, rel=1e-14)


@pytest.mark.parametrize("text", ["99.9", "99,9 %", "0.999", "99.9%, 0,999", "99,900", "1 in 1k"])
def test_typed_probabilities(text):
    assert read_probabilities(text) == (0.999,)


@pytest.mark.parametrize("text", ["", "100", "0", "-5", "nan", "inf", "high", "10,50"])
def test_refused_probabilities(text):
    with pytest.raises(InputError):
        read_probabilities(text)


def test_plain_words():
    assert [one_in(p) for p in (1 - 0.999, 1 - 0.995, 0.5)] == ["1 in 1,000", "1 in 200", "50%"]
    assert heaviness(Estimate(0.3, 0.2, 0.4)).endswith("about 2 times as large.")
    assert heaviness(Estimate(0.01, 0.0, 0.02)).endswith("is about 2% larger.")
    assert heaviness(Estimate(0.001, 0.0, 0.02)).endswith("is hardly any larger.")
    assert "variance may be infinite" in heaviness(Estimate(0.45, 0.3, 0.6))
    assert "mean may be infinite" in heaviness(Estimate(0.9, 0.7, 1.1))
    assert "light" in heaviness(Estimate(-0.1, -0.2, 0.1))


def test_prices_drift_and_sorted_claims_do_not():
    for name in ("eur_gbp", "eur_usd"):
        assert drifts_like_prices(make_series(read_table(EXAMPLES[name].path)))
    claims = np.tile(SERIES["danish_fire"], (4, 1))
    for values in (claims, np.sort(claims, axis=None), np.sort(claims), np.sort(claims)[:, ::-1]):
        table = read_text("\n".join(["x", *map(repr, values.ravel().tolist())]))
        assert not drifts_like_prices(make_series(table))
