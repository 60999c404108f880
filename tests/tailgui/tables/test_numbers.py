"""Numbers as people write them."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from table_files import lines, make_series, series_of, values_of
from tailcore import InputError
from tailgui.tables import read_text


def named(cells, separator="\t"):
    return lines(f"Who{separator}Loss", [f'x{separator}"{cell}"' for cell in cells])


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        *[(cell, 1234.5) for cell in ("1,234.5", "1.234,5", "1 234,5", "1'234.5", "1\u202f234,50")],
        *[(cell, 1234.5) for cell in ("$1,234.50", "1.234,50\xa0€", "CHF 1’234.50", "kr. 1234,5")],
        *[(cell, -12.5) for cell in ("(12.5)", "−12.5", "–12,5", "12.5-", "-$12.50", "$-12.50")],
        *[(cell, -12.5) for cell in ("($12.50)", "$ (12.50)", "(12,50 €)", "- 12.5", "-1.25E+01")],
        *[(cell, 0.125) for cell in ("12.5%", "12,5 %", ".125", "0,125", "1.25e-1", "+0.125")],
        *[
            (cell, 1234567)
            for cell in ("1,234,567", "1.234.567", "12,34,567", "1234567.", "'1234567")
        ],
        ("１２．５", 12.5),
        ("12,-", 12),
        ("12.5 m3/s", 12.5),
        (" " * 80 + "12.5", 12.5),
        ("123456789012345678901234567890", 1.2345678901234568e29),
    ],
)
def test_spellings(cell, value):
    assert values_of(named([cell, cell])) == [value, value]


@settings(derandomize=True, deadline=None)
@given(
    st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=1, max_size=2),
    st.sampled_from(["{!r}", "{:.18e}", "{:.6g}", "{:.15g}"]),
    st.sampled_from(".,"),
)
def test_every_float_is_read_as_python_reads_it(numbers, style, mark):
    cells = [style.format(number) for number in numbers]
    table_text = named([cell.replace(".", mark) for cell in cells])
    assert values_of(table_text, decimal=mark) == [float(cell) for cell in cells]


def test_missing_and_text_cells_are_counted():
    missing = ["", "NA", "N/A", "n/a", "-", "#DIV/0!", "#N/A", "#WERT!", "NaN", "null", "."]
    text = ["about 5", "<0.1", "C1001", "5 (est)", "1.2.3", "5-10", "12 kg"]
    series = series_of(named(["1.5"] * 9 + missing + text + ["2.5"]))
    assert series.values.tolist() == [1.5] * 9 + [2.5]
    assert (series.cells.missing, series.cells.non_numeric) == (len(missing), len(text))
    (texts,) = (each.positions for each in series.unused if each.reason == "not a number")
    assert texts.tolist() == list(range(20, 20 + len(text)))
    assert "'about 5' in row 22" in series.notes[-1]


@pytest.mark.parametrize(
    ("cells", "separator", "first"),
    [
        (["1.234", "2.5"], ";", 1.234),
        (["1.234", "2,5"], ";", 1234),
        (["1.234", "0.123"], ";", 1.234),
        (["1.234", "1234.567"], ";", 1.234),
        (["1.234", "1.234.567"], ";", 1234),
        (["1.234", "2.345"], ",", 1.234),
        (["1.234", "2.345"], " ", 1.234),
        (["1,234", "2,345"], ";", 1.234),
        (["$1,234", "$2,345"], "\t", 1234),
        (["1,234", "2,345", "13,456", "523", "618", "977"], ";", 1234),
        (["1.234", "2.345", "13.456", "523", "618", "977"], ";", 1234),
    ],
)
def test_the_column_settles_its_mark(cells, separator, first):
    assert values_of(named(cells, separator))[0] == first


@pytest.mark.parametrize(
    ("cell", "separator"), [("1.234", ";"), ("1.234", "\t"), ("1,234", "\t"), ("1,234", ",")]
)
def test_an_ambiguous_mark_is_refused_until_it_is_set(cell, separator):
    text = named([cell, cell], separator)
    with pytest.raises(InputError, match=rf"'{cell}' in row 2 .*\(decimal\)"):
        values_of(text)
    assert read_text(text).options.decimal is None
    assert values_of(text, decimal=cell[1])[0] == 1.234
    assert values_of(text, decimal=",."[cell[1] == ","])[0] == 1234


@pytest.mark.parametrize(("cell", "separator"), [("52.922 kr", ","), ("€52,922", ";")])
def test_the_separator_does_not_give_money_three_decimals(cell, separator):
    with pytest.raises(InputError, match="decimals or thousands"):
        values_of(named([cell, cell], separator))


def test_codes_for_missing_values():
    series = series_of(lines("Flow", [1.5, -999, 2.5, -999, 0]))
    assert (series.values.tolist(), series.cells.missing) == ([1.5, 2.5, 0], 2)
    assert "2 cells of -999 were taken as missing" in series.notes[0]
    assert values_of(lines("Result", [500, -999, -700, 20])) == [500, -999, -700, 20]


def test_another_column_settles_the_mark():
    assert values_of("a\tb\n1.234\t2,5\n3.456\t1,75\n", "a") == [1234, 3456]


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (["1.5", "2,5", "3.5"], "mixes decimal marks, with '1.5' in row 2 and '2,5' in row 3"),
        (["$5", "€6", "$7"], "mixes units"),
        (["500", "1.2m", "700"], "mixes units"),
        (["$500k", "€1.2M", "$700k"], "mixes units"),
        (["1", "inf", "3"], "Row 3 .* infinite"),
        (["1", "1e999", "3"], "Row 3 .* infinite"),
        (["", "NA", ""], "is empty"),
        (["a", "b", "3"], "holds text, such as 'a' in row 2"),
    ],
)
def test_a_bad_column_does_not_block_another(cells, message):
    rows = [f"{good}\t{bad}" for good, bad in zip((5, 7, 4), cells, strict=True)]
    table = read_text(lines("good\tbad", rows))
    with pytest.raises(InputError, match=message):
        make_series(table, "bad")
    assert np.array_equal(make_series(table, "GOOD").values, [5, 7, 4])
