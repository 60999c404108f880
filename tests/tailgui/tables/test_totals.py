"""Totals and subtotals are left out, and data that resemble them are not."""

from itertools import pairwise

import numpy as np
import pytest

from table_files import (
    CENTS,
    CLAIMS,
    NAMED,
    PLAIN,
    ROWS,
    TABLES,
    TOTAL,
    lines,
    make_series,
    series_of,
    values_of,
)
from tailgui.tables import read_text


@pytest.mark.parametrize("kind", ["dated", "named"])
@pytest.mark.parametrize("label", ["Total", "TOTAL:", "Summe", "Total claims", "All", "", "総額"])
@pytest.mark.parametrize("total", [TOTAL, round(TOTAL)])
@pytest.mark.parametrize("on_top", [False, True])
def test_a_total_with_any_label(kind, label, total, on_top):
    header, rows = TABLES[kind]
    row = [f"{label},{total}"]
    table = read_text(lines(header, row + rows if on_top else rows + row))
    assert table.column().values.tolist() == CLAIMS
    assert [each.row for each in table.left_out] == [2 if on_top else 62]


@pytest.mark.parametrize("below", [[TOTAL], ["", TOTAL], ["Total", TOTAL], [f"{TOTAL:.4g}"]])
def test_a_total_in_a_single_column(below):
    assert values_of(lines("Loss", PLAIN, below)) == CLAIMS


def test_a_total_of_gains_and_losses():
    signed = [claim * (-1) ** i for i, claim in enumerate(CLAIMS)]
    assert values_of(lines("Result", signed, round(sum(signed), 2))) == signed


@pytest.mark.parametrize("kind", ["dated", "named"])
def test_a_block_of_statistics(kind):
    header, rows = TABLES[kind]
    below = [f"Total,{TOTAL}", "Average,5.5", "Max,999999", "Exposure,1e9"]
    assert values_of(lines(header, rows, "", below)) == CLAIMS


@pytest.mark.parametrize(
    ("kind", "label"),
    [(kind, label) for kind in ("dated", "named") for label in ("Subtotal,", "North total,", ",")]
    + [("plain", ""), ("dated", "2020,"), ("named", "North,")],
)
@pytest.mark.parametrize("cuts", [(0, 20, 41, 60), (0, 3, 8, 12, 30, 33, 60), (0, 1, 30, 59, 60)])
@pytest.mark.parametrize("grand", [False, True])
def test_subtotals(kind, label, cuts, grand):
    header, rows = TABLES[kind]
    body = []
    for low, high in pairwise(cuts):
        body += [*rows[low:high], f"{label}{sum(CENTS[low:high]) / 100}"]
    assert values_of(lines(header, body, [f"{label}{TOTAL}"] * grand)) == CLAIMS


def test_a_total_that_is_out_of_date():
    stale = round(1.2 * TOTAL)
    labelled = series_of(lines("Cause,Loss", NAMED, f"Total,{stale}"))
    assert labelled.values.tolist() == CLAIMS
    assert [each.code for each in labelled.warnings] == ["large_value_left_out"]
    for text in (lines("Date,Loss", ROWS, f",{stale}"), lines("Loss", PLAIN, "", stale)):
        kept = series_of(text)
        assert kept.values.tolist() == [*CLAIMS, stale]
        (warning,) = kept.warnings
        assert warning.code == "possible_total"
        mended = make_series(read_text(text), **{warning.remedy.setting: (warning.remedy.typed,)})
        assert (mended.values.tolist(), mended.warnings) == (CLAIMS, ())


@pytest.mark.parametrize("word", ["Total loss", "Total", "Max", "TotalEnergies"])
def test_data_that_merely_sound_like_totals(word):
    rows = [f"{word if i % 7 == 3 else 'other'},{claim}" for i, claim in enumerate(CLAIMS)]
    assert values_of(lines("Cause,Loss", rows)) == CLAIMS


def test_numbers_near_the_count_of_rows_are_no_statistics():
    numbers = list(range(1, 3001))
    assert values_of(lines("Grade,x", [f"Above average,{x}" for x in numbers]), "x") == numbers


@pytest.mark.parametrize("size", [12, 50, 1000])
def test_ordinary_samples_lose_no_row(size):
    rng = np.random.default_rng(size)
    for _ in range(25):
        for sample in (
            rng.poisson(1.5, size),
            rng.zipf(2, size),
            1000 * rng.zipf(2, size),
            np.round(rng.random(size) ** -1.0, 1),
            np.round(rng.standard_t(3, size), 2),
        ):
            rows = [f"{'x' if rng.random() < 0.9 else ''};{value}" for value in sample]
            assert values_of(lines("Note;Value", rows)) == sample.tolist()


@pytest.mark.parametrize("grand", [[], [f"Grand Total,{TOTAL}"]])
def test_subtotals_above_their_groups_as_in_a_pivot_table(grand):
    body = []
    for low, high in pairwise((0, 7, 30, 34, 60)):
        body += [f"Group,{sum(CENTS[low:high]) / 100}", *NAMED[low:high]]
    assert values_of(lines("Row Labels,Loss", body, grand)) == CLAIMS


@pytest.mark.parametrize("below", [[60, TOTAL], [round(TOTAL / 60, 2), TOTAL], [TOTAL, 60]])
def test_unlabelled_statistics_around_a_total(below):
    assert values_of(lines("Loss", PLAIN, below)) == CLAIMS


def test_the_total_of_a_short_column_costs_a_longer_one_nothing():
    short = [*PLAIN[:20], sum(CENTS[:20]) / 100, *[""] * 39]
    text = lines("A,B", [f"{a},{b}" for a, b in zip(PLAIN, short, strict=True)])
    assert (values_of(text, "A"), values_of(text, "B")) == (CLAIMS, CLAIMS[:20])
    assert "row 22 of column 'B', its total" in series_of(text, "B").notes[0]


@pytest.mark.parametrize("kind", TABLES)
def test_statistics_beside_the_table_cost_no_row(kind):
    header, rows = TABLES[kind]
    beside = [f"Total,{TOTAL}", "Mean,5.5", *[","] * 57, "Max,9"]
    text = lines(f"{header},,", [f"{a},{b}" for a, b in zip(rows, beside, strict=True)])
    assert values_of(text, "Loss") == CLAIMS


@pytest.mark.parametrize("size", [11, 40])
def test_powers_of_two_are_no_totals(size):
    powers = [2**i for i in range(size)]
    assert values_of(lines("x", powers)) == powers
    assert values_of(lines("x", powers[::-1])) == powers[::-1]
