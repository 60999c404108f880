"""The same kinds of file in other layouts and languages, and their harmless look-alikes."""

import datetime

import numpy as np
import pytest

from table_files import lines
from tailgui.selection import prepare
from tailgui.settings import Selection
from tailgui.tables import ReadOptions, read_text

RNG = np.random.default_rng(5)
X, Y = np.round(10 * RNG.random((2, 120)) ** -0.3, 2).tolist()
DAYS = [datetime.date(2015, 1, 1) + datetime.timedelta(i) for i in range(120)]
LATER = [day.replace(2016) for day in DAYS]
HOURS = [datetime.datetime(1998, 1, 1) + datetime.timedelta(hours=i) for i in range(120)]
EVENTS = sorted(DAYS[0] + datetime.timedelta(int(i)) for i in RNG.integers(0, 1461, 120))
BIRTHS = [
    datetime.date(1940, 1, 1) + datetime.timedelta(int(i)) for i in RNG.integers(0, 20_000, 120)
]
SIZES, COUNTS = np.unique((RNG.random(5000) ** -0.8).astype(int), return_counts=True)
MONTHS = [f"{1990 + i // 12}{i % 12 + 1:02}" for i in range(120)]


def rows(form, *columns):
    return [form.format(*cells) for cells in zip(*columns, strict=False)]


def german(values):
    return rows("{:%d.%m.%Y};{}", DAYS, [str(x).replace(".", ",") for x in values])


def iso(values, days=DAYS):
    return rows("{},{}", days, values)


def read(text, table=None, **choices):
    return prepare(read_text(text, ReadOptions(table=table)), Selection().with_given(choices))


def codes(data):
    return [warning.code for warning in data.series.warnings]


def site(number, values):
    top = [f"# Site {number}", "#", f"agency\tdatetime\t{number}_00060\tcd", "5s\t20d\t14n\t10s"]
    return top + rows("X\t{}\t{}\tA", DAYS, values)


SEVERAL = {
    "titles": lines("Pegel A", "Datum;Q", german(X), "", "Pegel B", "Datum;Q", german(Y)),
    "no gap": lines("Pegel A", "Datum;Q", german(X), "Pegel B", "Datum;Q", german(Y)),
    "no header": lines("Datum;Q", german(X), "", "Pegel B", german(Y)),
    "details": lines(
        "Ort;A",
        "Höhe;3,5",
        "Datum;Q",
        german(X),
        "",
        "Ort;B",
        "Höhe;4,5",
        "Nr;7",
        "Lage;1,5",
        "Datum;Q",
        german(Y),
    ),
    "comments": lines(site(68, X), site(69, Y)),
    "sections": lines("[Fluss]", german(X), "[END]", "[Bach]", german(Y), "[END]"),
    "undated": lines("Fire", "Who,Paid", rows("a,{}", X), "", "Motor", "Who,Paid", rows("a,{}", Y)),
    "printed": lines(
        "Monthly",
        "",
        "  Mkt",
        rows("{} {}", MONTHS, X),
        "",
        "Annual",
        "",
        "  Mkt",
        rows("{} {}", range(1900, 2020), Y),
    ),
}


@pytest.mark.parametrize("kind", SEVERAL)
def test_several_tables(kind):
    first, second = read(SEVERAL[kind]), read(SEVERAL[kind], table=2)
    # The others cover the same time again, so their rows cannot be more of the first table's.
    lost = ["large_value_left_out"] if kind == "undated" else []
    assert (first.series.values.tolist(), codes(first)) == (X, [*lost, "read_in_doubt"])
    assert (second.series.values.tolist(), codes(second)) == (Y, [])


def test_a_header_row_pools_the_tables_under_it():
    data = prepare(read_text(SEVERAL["undated"], ReadOptions(header_row=2)), Selection())
    assert (data.series.values.tolist(), codes(data)) == (X + Y, ["read_in_doubt"])


@pytest.mark.parametrize("title", ["Report page {}", "Claims 201{}"])
def test_pages_and_years_are_one_table(title):
    text = lines(
        title.format(5), "Date,Paid", iso(X), "", title.format(6), "Date,Paid", iso(Y, LATER)
    )
    assert read(text).series.values.tolist() == X + Y


HEADED = {
    "pairs": (lines("Code;X1", "Altitude;123,5", "Commune;Nulle Part", german(X)), "Column 2", ""),
    "over years": (
        lines("Site,Foo", "Area,412.5", "Zero,87.31", iso(X, range(1900, 2020))),
        "Column 2",
        "",
    ),
    "dated details": (
        lines(
            "Messstelle:;A",
            "Nullpunkt:",
            "01.01.1976;316,78",
            "Koordinaten:",
            "Lage:;Ost",
            "Mittel:;1 Tag",
            "Einheit:;m³/s",
            "Werte:",
            german(X),
        ),
        "Column 2",
        "m³/s",
    ),
    "units": (lines("Time,Load", "UTC,kN", iso(X)), "Load", "kN"),
    "logger": (lines("TOA5,Site", "TIMESTAMP,Rain", "TS,mm", ",Tot", iso(X)), "Rain", "mm"),
    "merged": (lines(",A,,B,", "Date,Q,H,Q,H", rows("{},1.5,2.5,{},3.5", DAYS, X)), "B Q", ""),
    "date and time": (lines("Time Flow", rows("{:%Y-%m-%d %H:%M} {}", HOURS, X)), "Flow", ""),
}


@pytest.mark.parametrize("kind", HEADED)
def test_headers(kind):
    text, name, unit = HEADED[kind]
    series = read(text, column=name).series
    assert (series.name, series.unit, series.values.tolist()) == (name, unit, X)


DATED = {
    "named parts": (lines("Jahr,Monat,Tag,Stunde,v", rows("{:%Y,%m,%d,%H},{}", HOURS, X)), 8766),
    "unnamed parts": (lines(rows("{:%Y %m %d %H} {}", HOURS, X)), 8766),
    "short years": (lines("YY MM DD hh v", rows("{:%y %m %d %H} {}", HOURS, X)), 8766),
    "day first": (lines(rows("8014\t{:%d\t%m\t%Y}\t{}", DAYS, X)), 365),
    "hour apart": (lines("STN,YYYYMMDD,HH,v", rows("260,{:%Y%m%d,%H},{}", HOURS, X)), 8766),
    "compact hours": (lines("MESS,v", rows("{:%Y%m%d%H},{}", HOURS, X)), 8766),
    "foreign month": (
        lines("rok,miesiac,v", rows("{0[0]}{0[1]}{0[2]}{0[3]},{0[4]}{0[5]},{1}", MONTHS, X)),
        12,
    ),
    "00 first": (
        lines("Datum,v", rows("{}.{},{}", ["00.00", "00.03", "14.05"] * 40, range(1900, 2020), X)),
        1,
    ),
    "partial": (
        lines("Date,v", rows("{1}{0},{2}", ["", "-03", "-05-14"] * 40, range(1900, 2020), X)),
        1,
    ),
    "births": (lines("Syntymä,Vahinko,v", rows("{},{},{}", BIRTHS, EVENTS, X)), 30),
    "extract": (lines("Run,When,v", rows("2024-01-01,{},{}", EVENTS, X)), 30),
    "accident year": (
        lines("Born since,Accident year,v", rows("{},{:%Y},{}", BIRTHS, EVENTS, X)),
        30,
    ),
}


@pytest.mark.parametrize("kind", DATED)
def test_dates(kind):
    text, per_year = DATED[kind]
    sample = read(text).sample
    assert (sample.values.tolist(), sample.per_year) == (X, pytest.approx(per_year, rel=0.05))


@pytest.mark.parametrize(
    "code", ["999.9", "9999", "-99.9", "-1", "888.8", "-32768", "1e20", "Lücke"]
)
@pytest.mark.parametrize("count", [3, 200])
def test_codes_for_missing(code, count):
    data = read(lines("Who,Flow", rows("a,{}", [*X[:60], *[code] * count, *X[60:]])))
    assert data.series.values.tolist() == X


@pytest.mark.parametrize(
    "values",
    [
        [*X, 9999, 12_000.5],
        [*(200 * x for x in X if x < 40), 9999],
        [min(x * 500, 9999) for x in X],
    ],
    ids=["among larger ones", "the largest", "a cap"],
)
def test_true_extremes_survive(values):
    data = read(lines("Paid", values))
    assert (data.series.values.tolist(), codes(data)) == (values, [])


@pytest.mark.parametrize(
    ("name", "cells", "values"),
    [
        ("v", ["1,5 Mio. €", "2 Mrd. €", "300 Tsd. €"], [1.5e6, 2e9, 3e5]),
        ("v", ["500", "1.2M", "0.07k"], [500, 1.2e6, 70]),
        ("v", ["£1.5m", "£2m", "£3m"], [1.5e6, 2e6, 3e6]),
        ("Damage", ["1.5m", "2m", "3m"], [1.5e6, 2e6, 3e6]),
        ("Level", ["1.5m", "2m", "3m"], [1.5, 2, 3]),
        ("3M", ["1.5", "2", "3"], [1.5, 2, 3]),
        ("v", ["36:15:00", "0:30:00", "2:00:00"], [36.25, 0.5, 2]),
    ],
)
def test_magnitudes_and_durations(name, cells, values):
    assert read(lines(f"Who\t{name}", rows("a\t{}", cells))).series.values.tolist() == values


def test_three_decimals():
    data = read(lines("Date\tFlow", rows("{}\t{:.3f}", DAYS, X)))
    assert (data.series.values.tolist(), codes(data)) == (X, ["read_in_doubt"])
    commas = [f"{x:.3f}".replace(".", ",") for x in X]
    assert read(lines("Tag\tQ", rows("{:%d.%m.%Y}\t{}", DAYS, commas))).series.values.tolist() == X


CLAIM_ROWS = rows("K{},{},{}", range(120), EVENTS, X)
WARNED = {
    "long": (lines("d,q,v", rows("{},A,{}", DAYS, X), rows("{},B,{}", DAYS, Y)), "several_series"),
    "coded": (
        lines("d,q,v", rows("{},60,{}", DAYS, X), rows("{},65,{}", DAYS, Y)),
        "several_series",
    ),
    "stacked": (lines("d,v", iso(X), iso(Y)), "several_series"),
    "currencies": (lines("Currency,v", rows("EUR,{}", X), rows("USD,{}", Y)), "several_series"),
    "valuations": (
        lines("Dossier,v", [f"{1000 + 3 * i},{x * f}" for i, x in enumerate(X) for f in (1, 1.02)]),
        "repeated_keys",
    ),
    "with numbers twice": (lines("Nr,d,v", CLAIM_ROWS, CLAIM_ROWS[90:]), "repeated_keys"),
    "events twice": (lines("d,v", iso(X, EVENTS), iso(X, EVENTS)[60:]), "repeated_rows"),
    "pasted twice": (lines("v", X, X), "repeated_rows"),
    "counts first": (lines("nodes,v", rows("{},{}", COUNTS, SIZES)), "frequency_table"),
    "code within": (lines("v", [50 * x for x in X], [999.9] * 12), "placeholder"),
    "slip": (lines("v", [50 + x / 100 for x in X], 5012.5, 50.1, 50.2), "stray_value"),
    "policies": (lines("Policy,d,v", rows("P{},{},{}", RNG.integers(0, 60, 120), EVENTS, X)), None),
    "causes": (lines("d,Cause,v", rows("{},{},{}", EVENTS, ["fire", "hail"] * 60, X)), None),
    "ranks": (lines("rank,v", rows("{},{}", range(1, 99), np.sort(COUNTS)[::-1])), None),
}


@pytest.mark.parametrize("kind", WARNED)
def test_doubts_about_the_rows(kind):
    text, code = WARNED[kind]
    assert codes(read(text, column="v")) == [code] * bool(code)


def test_a_lasting_jump_in_price_is_kept():
    data = read(
        lines("d,Close", iso([50 + x / 100 for x in X[:60]] + [5000 + x for x in X[60:]])),
        returns="log",
    )
    assert (data.sample.n, codes(data)) == (119, ["price_jump"])
