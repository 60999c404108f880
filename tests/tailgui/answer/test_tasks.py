"""Each task's guess, defaults and words."""

import numpy as np
import pytest

import textbook
from kept_work import analysed, pareto_values
from tailgui.answer.headline import chance_in_words, headline
from tailgui.selection.tasks import guess_task, with_task
from tailgui.settings import Settings
from tailgui.tables import EXAMPLES, read_table, read_text

PRICES = 100 * np.exp(np.cumsum(np.random.default_rng(2).standard_t(4, 600) / 100))


def daily(name, values):
    days = np.datetime64("2001-01-01") + np.arange(len(values))
    return read_text(
        "\n".join([f"Date,{name}", *(f"{d},{x}" for d, x in zip(days, values, strict=True))])
    )


@pytest.mark.parametrize(
    ("name", "values", "task"),
    [
        ("ClaimAmount", pareto_values(), "claims"),
        ("Schadenhöhe", pareto_values(), "claims"),
        ("peak_va", pareto_values(), "floods"),
        ("Adj Close", PRICES, "markets"),
        ("GBP", PRICES, "markets"),
        ("training", pareto_values(), None),
    ],
)
def test_the_task_is_guessed(name, values, task):
    assert guess_task(daily(name, values), name) == task


def test_prices_become_losses_in_percent_and_turn_back():
    table = daily("Close", PRICES)
    settings = with_task(Settings(method="hill", k=50), "markets", table)
    losses = -np.diff(np.log(PRICES))
    var = np.sort(losses)[-51] * (50 / losses.size / 0.01) ** textbook.hill(losses, 50)
    lead = headline(analysed(table, settings))
    assert (lead.lead, lead.figure) == ("The 99% daily loss is", f"{100 * var:#.4g}%")
    back = with_task(settings, "claims", table)
    assert (back.returns, back.tail, back.volatility) == (None, "upper", None)


@pytest.mark.parametrize(
    ("choices", "lead"),
    [
        ({"task": "claims"}, "The 1-in-200-year claim is"),
        ({"task": "claims", "return_periods": (20.0, 5.0)}, "The 1-in-20-year claim is"),
        ({"task": "claims", "return_periods": ()}, "1 in 1,000 claims is larger than"),
        ({"task": "floods"}, "The 100-year level is"),
        ({}, "1 in 1,000 values is larger than"),
        ({"returns": "log"}, "1 in 1,000 returns is a gain larger than"),
        ({"returns": "log", "tail": "lower"}, "1 in 1,000 returns is a loss larger than"),
    ],
)
def test_the_headline(choices, lead):
    table = read_table(EXAMPLES["danish_fire"].path) if "task" in choices else daily("x", PRICES)
    assert headline(analysed(table, method="hill", k=50, **choices)).lead == lead


def test_low_values_keep_their_own_sign():
    values = np.random.default_rng(3).normal(50, 5, 2000)
    answer = analysed(daily("x", values), tail="lower", method="port_ml", k=200, levels=(40.0,))
    low = answer.of("quantile")[0].shown
    assert low.low < 50 - 5 * 2.326 < low.high and low.low < low.value < low.high
    assert headline(answer).lead == "1 in 1,000 values is below"
    below = analysed(answer.data.table, tail="lower", method="port_ml", threshold=45.0)
    assert below.fit.k == (values < 45).sum()
    (chance,) = answer.of("exceedance_probability")
    assert chance.label == "Chance of falling below 40"
    assert chance.shown.low < 0.02275 < chance.shown.high


def test_a_low_level_below_zero_of_positive_data_is_doubted_first():
    """A normal sample's lowest 0.01% lie beyond its minimum, which is here zero."""
    values = np.random.default_rng(4).normal(10, 2, 300)
    table = daily("x", values - values.min())
    choices = {"tail": "lower", "method": "port_ml", "k": 60, "return_periods": ()}
    near, far = (analysed(table, quantiles=(q,), **choices) for q in (0.95, 0.9999))
    assert far.findings[0].shown.value < 0 < near.findings[0].shown.value
    assert far.to_dict()["warning_codes"][0] == "below_zero"
    assert "below_zero" not in near.to_dict()["warning_codes"]


def test_a_chance_names_its_unit_and_its_years():
    answer = analysed(daily("x", pareto_values()), task="claims", per_year=50.0, method="hill")
    assert chance_in_words(answer, 0.001) == "1 in 1,000 claims, or once in 20 years"
    assert chance_in_words(answer, 0.5) == "50% of claims, or 25 times a year"


def test_flags_take_numbers_as_people_write_them():
    typed = {
        "quantiles": ["99.5%", "1 in 1,000"],
        "levels": ["5m", "250k"],
        "return_periods": "1 in 200",
    }
    read = Settings().with_given(typed)
    assert (read.quantiles, read.levels, read.return_periods) == (
        (0.995, 0.999),
        (5e6, 25e4),
        (200,),
    )
