import pytest

import tailcore
from kept_work import analysed, pareto_values, plain_hill, write_columns
from tailgui.answer.compare import compare_columns, compare_methods
from tailgui.selection import prepare
from tailgui.settings import Overlay, Settings
from tailgui.tables import read_table, read_text


@pytest.fixture
def table(tmp_path):
    return read_table(write_columns(tmp_path / "claims.csv", ["fire", "motor"]))


def by_method(table, **choices):
    settings = Settings(column="fire", **choices)
    rows = compare_methods(prepare(table, settings), settings)
    return {row.settings.method: row for row in rows}


def test_every_method_at_one_k(table):
    rows = by_method(table, method="moment", k=50)
    methods = tailcore.methods(every=True)
    assert list(rows) == [name for name in methods if methods[name]._purpose != "maxima"]
    hill = plain_hill(pareto_values(seed=0), 50)
    assert rows["hill"].gamma.value == pytest.approx(hill)
    assert rows["hill"].alpha.value == pytest.approx(1 / hill)
    assert rows.pop("auto").k == tailcore.fit(pareto_values(seed=0)).k
    assert {rows[name].k for name in tailcore.methods()} == {50}
    for row in rows.values():
        assert repr(analysed(table, row.settings).of("quantile")) == repr(row.findings)


def test_each_method_keeps_only_the_options_it_has(table):
    options = {"rho": -1.0, "beta": "at_k", "decimals": 2}
    overlays = (Overlay("mean_of_order_p", {"p": 0.1}),)
    rows = by_method(
        table, method="corrected_hill", k="largest_run", options=options, overlays=overlays
    )
    assert not any(row.problem for row in rows.values())
    assert rows["weighted_hill"].settings.options == options
    assert rows["port_ml"].settings.options == {"decimals": 2}
    assert rows["mean_of_order_p"].settings.options == {"rho": -1.0, "decimals": 2, "p": 0.1}


def test_a_rule_that_a_method_lacks_gives_way_to_its_own(table):
    rows = by_method(table, method="invariant_hill", k="optimal_k0")
    assert rows["hill"].k == tailcore.fit(pareto_values(seed=0), "hill").k


def test_a_misspelt_rule_is_a_reason_in_its_row(table):
    assert "did you mean" in by_method(table, method="hill", k="plugin")["hill"].problem


def test_a_column_without_an_answer_says_why():
    lines = [f"{value},5.5" for value in pareto_values()]
    table = read_text("\n".join(["fire,flat", *lines]))
    fire, flat = compare_columns(table, Settings(method="hill", k=40, return_periods=(10.0,)))
    assert (fire.label, fire.problem) == ("fire", "")
    assert fire.gamma.value == pytest.approx(plain_hill(pareto_values(), 40))
    assert (flat.label, flat.gamma, flat.k) == ("flat", None, None)
    assert "constant" in flat.problem


def test_progress_and_cancelling(table):
    seen = []
    compare_columns(table, Settings(), seen.append)
    assert seen == [0, 0.5, 1]

    def cancel(fraction):
        raise InterruptedError

    with pytest.raises(InterruptedError):
        compare_columns(table, Settings(), cancel)
