"""The values that are read depend on their own column alone. Each table is made from a seed."""

import datetime

import numpy as np
import pytest

from table_files import lines, series_of

SEEDS = range(20)
NAMES = ["Fire", "Water", "Storm", "Theft", "Hail"]
# None of these is a plain total's label.
TEXTS = [
    *("Total loss", "total theft", "Sum insured", "Max Mustermann", "Average adjuster", "Mean Ltd"),
    *("Storm: Kyrill", "Page Engineering", "Note: late report", "Source: broker", "Records Inc"),
    *("* disputed", "# 2 boiler", "#Storm", "(a) annex", "(unknown)", "[withheld]", "© Studio"),
    *("TBA", "unknown", "n/a", "", "Crew", "1st", "EUR", "m", "---", "Amount", "as of May", "総額"),
]


def amounts(rng, count):
    """Of the kinds in which sums turn up by chance, and ordinary ones."""
    kinds = (
        np.round(1000 * rng.random(count) ** -0.8, 2),
        np.round(1000 * rng.random(count) ** -1.2),
        1000 * rng.zipf(2.5, count),
        2500 * rng.integers(1, 9, count),
        rng.poisson(2, count),
        np.round(rng.standard_t(3, count), 2),
        rng.integers(-3, 4, count),
    )
    return [float(each) for each in kinds[rng.integers(len(kinds))]]


def other_column(rng, count):
    days = np.sort(rng.integers(0, 3000, count)).tolist()
    kinds = {
        "Date": [datetime.date(2010, 1, 1) + datetime.timedelta(day) for day in days],
        "Cause": rng.choice(NAMES, count),
        "Insured": [f"Firm {chr(65 + at % 26)}{chr(97 + at // 26)}" for at in range(count)],
        "Claim": range(1000, 1000 + count),
        "Class": rng.choice(["1st", "2nd", "3rd"], count),
        "Side": rng.choice([-1, 1], count),
        "Number": rng.poisson(1, count),
        "Remark": rng.choice(["checked", "checked", "checked", ""], count),
        "Powers": [2 ** (at % 40) for at in range(count)],
        "Running": np.cumsum(rng.integers(0, 3, count)),
        "Ledger": [*(fees := rng.integers(100, 99_999, count - 1)), fees.sum()],
    }
    name = list(kinds)[rng.integers(len(kinds))]
    return name, [str(cell) for cell in kinds[name]]


def made_table(seed):
    rng = np.random.default_rng(seed)
    values = amounts(rng, int(rng.integers(12, 80)))
    columns = [*dict(other_column(rng, len(values)) for _ in range(rng.integers(1, 4))).items()]
    columns.insert(rng.integers(len(columns) + 1), ("Amount", [f"{x:.15g}" for x in values]))
    return rng, values, dict(columns)


def read(columns, order=None):
    rows = [",".join(cells) for cells in zip(*columns.values(), strict=True)]
    text = lines(",".join(columns), rows if order is None else [rows[at] for at in order])
    series = series_of(text, "Amount")
    assert "large_value_left_out" not in [each.code for each in series.warnings], text
    return sorted(series.values.tolist())


@pytest.mark.parametrize("seed", SEEDS)
def test_an_unrelated_column(seed):
    rng, values, columns = made_table(seed)
    assert read({"Amount": columns["Amount"]}) == read(columns) == sorted(values)
    for _ in range(3):
        name, cells = other_column(rng, len(values))
        added = {f"{name} B": cells}
        assert read(added | columns) == read(columns | added) == sorted(values)


@pytest.mark.parametrize("seed", SEEDS)
def test_another_text(seed):
    rng, values, columns = made_table(seed)
    others = [name for name in columns if name != "Amount"]
    for order in (np.arange(len(values)), np.argsort(values), np.argsort(values)[::-1]):
        for changed in (order[:1], order[-1:], order[:5], order[-5:], rng.choice(order, 2)):
            name, text = rng.choice(others), rng.choice(TEXTS)
            cells = [text if at in changed else cell for at, cell in enumerate(columns[name])]
            assert read(columns | {name: cells}, order) == sorted(values)


@pytest.mark.parametrize("seed", SEEDS)
def test_sorted_rows(seed):
    rng, values, columns = made_table(seed)
    orders = [np.argsort(cells) for cells in (values, *columns.values())]
    for order in (*orders, *(each[::-1] for each in orders), rng.permutation(len(values))):
        assert read(columns, order) == sorted(values)


@pytest.mark.parametrize("label", ["Total", "All", ""])
@pytest.mark.parametrize("seed", range(10))
def test_a_total_is_found_wherever_sorting_leaves_it(seed, label):
    rng = np.random.default_rng(seed)
    cents = np.rint(100_000 * rng.random(40) ** -0.8).astype(int)
    columns = {
        "Cause": [*rng.choice(NAMES, 40), label],
        "Amount": [str(each / 100) for each in (*cents, cents.sum())],
    }
    assert read(columns, rng.permutation(41)) == sorted(cents / 100)
