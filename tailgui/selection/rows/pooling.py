"""Signs that the rows are not one series: several stations, valuations of a claim, or copies."""

import re
from typing import NamedTuple

import numpy as np

from tailcore._api import Caution, Message, Remedy
from tailgui.selection.series import UNIT_COLUMN, Series
from tailgui.settings import Selection
from tailgui.tables import Column, Table
from tailgui.tables.cells.grid import BLOCK
from tailgui.tables.columns.field import words_of
from tailgui.tables.lookup import categories, has_every_cell
from tailgui.tables.model import Floats, Ints, listed

_SAMPLE = 10_000  # rows
_MOST_COLUMNS = 40
_SOURCE = re.compile(
    r"(.* )?(station|site|gauge|stn|pegel|messstelle|estaci[oó]n|locati[eo]n?|ticker|symbol"
    r"|parameter|variable|element|units?|einheit|eenheid|unité|currency|ccy|währung|devise)"
    r"( (id|no|nr|number|name|code))?"
)
_CLAIM = re.compile(
    r"(claim|schaden|schade|sinistre|siniestro|sinistro|skade) ?(id|no|nr|num|number|nummer|ref|#)?"
)
# These follow from the size or the season, so that their groups differ is no news.
_NO_GROUP = re.compile(
    r"\b(status|flags?|cd|qual\w*|attributes?|symbol|band|size|range|layer|rank|severity|category"
    r"|large|open|closed|censored|capped|limit|year|month|season|quarter|week|day|hour|time)\b"
)
_MIXER = np.uint64(0x9E3779B97F4A7C15)


class _Key(NamedTuple):
    """A column's categories in a sample of the rows, without the empty cells."""

    column: Column
    at: Ints  # positions in the series
    codes: Ints
    sizes: Ints
    explained: float  # epsilon squared of the values' ranks by these categories


def pooling_warnings(series: Series, table: Table, selection: Selection) -> list[Caution]:
    """At most one warning that several series are pooled, and one of duplicate rows.

    `series` has the values as they were read.
    """
    if len(series.values) < 20:
        return []
    keys = _grouping_columns(series, table, selection)
    tests = (_panel_warning, _repeated_key_warning, _group_difference_warning)
    found = next(filter(None, (test(k, series, table) for test in tests for k in keys)), None)
    if found is None or found.code == "groups_differ":
        return list(filter(None, (_duplicate_row_warning(series, table), found)))
    return [found]


def _grouping_columns(series: Series, table: Table, selection: Selection) -> list[_Key]:
    """The other columns that split most of the rows into groups, with their effect sizes."""
    taken = {table.column(name) for name in (series.name, selection.by, selection.counts) if name}
    columns = [c for c in table.columns if c not in taken and _may_be_key(c)][:_MOST_COLUMNS]
    if not columns:
        return []
    some = _block_sample(len(series.values))
    ranks, found = _midranks(series.values[some]), []
    for column in columns:
        codes = categories(table, column, series.positions[some])
        kept = codes >= 0
        sizes = np.bincount(codes[kept])
        if 1 < len(sizes) < kept.sum() and 2 * kept.sum() > len(some) and np.ptp(ranks[kept]):
            found.append(
                _Key(
                    column,
                    some[kept],
                    codes[kept],
                    sizes,
                    _epsilon_squared(ranks[kept], codes[kept], sizes),
                )
            )
    return found


def _block_sample(count: int) -> Ints:
    """At most 10,000 positions, in blocks of 250, which keep rows of one date together."""
    if count <= _SAMPLE:
        return np.arange(count)
    starts = np.linspace(0, count - 250, _SAMPLE // 250).astype(np.int64)
    return (starts[:, None] + np.arange(250)).ravel()


def _is_label(column: Column) -> bool:
    words = words_of(column.name)
    is_named = _SOURCE.fullmatch(words) or _CLAIM.fullmatch(words) or words.endswith(" id")
    return column.kind != "number" or bool(is_named)


def _may_be_key(column: Column) -> bool:
    if column.kind == "number":
        return bool((np.rint(column.values[:100]) == column.values[:100]).all())
    return column.kind != "date" and not column.is_time and has_every_cell(column)


def _midranks(values: Floats) -> Floats:
    """Ranks in which ties share their mean."""
    ordered = np.sort(values)
    return (np.searchsorted(ordered, values) + np.searchsorted(ordered, values, "right")) / 2


def _epsilon_squared(ranks: Floats, codes: Ints, sizes: Ints) -> float:
    """Kelley's epsilon squared: 1 - (mean square within groups) / (total variance).

    It is the share of the variance that the groups explain in a one-way analysis of variance,
    adjusted so that groups drawn at random give about 0.
    """
    within = ranks - (np.bincount(codes, ranks) / sizes)[codes]
    return float(1 - within @ within / (len(ranks) - len(sizes)) / ranks.var(ddof=1))


def _count_duplicates(*parts: np.typing.NDArray[np.generic]) -> int:
    """How many rows equal an earlier one in all these 8-byte arrays, by sorting row hashes."""
    mixed = np.zeros(len(parts[0]), np.uint64)
    for start in range(0, len(mixed), BLOCK):
        block = mixed[start : start + BLOCK]
        for part in parts:
            block ^= block >> np.uint64(29)
            block *= _MIXER
            block += part[start : start + BLOCK].view(np.uint64)
    mixed.sort()
    return int(np.count_nonzero(mixed[1:] == mixed[:-1]))


def _in_groups(code: str, wording: str, key: _Key, series: Series, **figures: object) -> Caution:
    name, largest = key.column.name, np.argsort(-key.sizes, kind="stable")[:3]
    names = listed([_name(key, group, series) for group in largest])
    return Caution(
        code,
        wording + " Fit each by itself ({setting[by]}), or keep one ({setting[where]}).",
        Remedy(f"One fit for each {name}", "by", name),
        column=name,
        names=f"{names} and more" if len(key.sizes) > 3 else names,
        **figures,
    )


def _name(key: _Key, group: int, series: Series) -> str:
    return key.column.cell(series.positions[key.at[np.argmax(key.codes == group)]])


def _panel_warning(key: _Key, series: Series, table: Table) -> Caution | None:
    """Warn of panel data: several series over the same dates, told apart by the key.

    Dates are often shared, but within a group at most a tenth as often as random groups would give.
    Or else the key is named like a station or a unit, and its groups differ.
    """
    words = words_of(key.column.name)
    is_source = bool(_SOURCE.fullmatch(words)) and not _NO_GROUP.search(words)
    if series.dates is not None:
        dates = series.dates[key.at]
        shared, within = _count_duplicates(dates), _count_duplicates(dates, key.codes)
        by_chance = shared * float(np.sum((key.sizes / key.sizes.sum()) ** 2))
        is_panel = shared >= 0.2 * len(dates) and within <= 0.1 * by_chance
        is_panel &= (is_source and shared >= 10) or (by_chance >= 5 and key.sizes.mean() > 15)
    else:
        is_panel = False
    differ = key.explained > 0.05 or UNIT_COLUMN.fullmatch(key.column.name)
    if not (is_panel or (is_source and len(key.at) >= 10 * len(key.sizes) and differ)):
        return None
    wording = "The rows pool several series, which column '{column}' tells apart: {names}."
    return _in_groups("several_series", wording, key, series)


def _repeated_key_warning(key: _Key, series: Series, table: Table) -> Caution | None:
    """Warn that rows may be valuations of the same claims.

    The key has many small groups that explain 70% of the variance in rank, or it is named like a
    claim number and repeats.
    """
    repeats = len(key.at) - len(key.sizes)
    if len(key.sizes) < 10 or _NO_GROUP.search(words := words_of(key.column.name)):
        return None
    if not _is_label(key.column):  # whole numbers, which may be amounts
        numbers = key.column.values[np.sort(series.positions[key.at])]
        if (
            key.column is not table.columns[0]
            or 3 * repeats < len(key.at)
            or np.mean(np.diff(numbers) >= 0) < 0.9
        ):
            return None
    is_alike = repeats >= 10 and key.explained > 0.7 and len(key.at) <= 15 * len(key.sizes)
    if not (is_alike or (_CLAIM.fullmatch(words) and repeats >= max(3, 0.01 * len(key.at)))):
        return None
    codes = categories(table, key.column, series.positions)
    return Caution(
        "repeated_keys",
        "Column '{column}' repeats: {rows:,} rows have only {keys:,} different values, such as "
        "'{example}'. If these are valuations or copies, keep the latest of each "
        "({setting[last_per]}); if they are part payments, add them up first.",
        Remedy(f"Keep the latest row for each {key.column.name}", "last_per", key.column.name),
        column=key.column.name,
        rows=int(np.count_nonzero(codes >= 0)),
        keys=int(codes.max() + 1),
        example=_name(key, int(key.sizes.argmax()), series),
    )


def _group_difference_warning(key: _Key, series: Series, table: Table) -> Caution | None:
    """Warn if the key explains a fifth of the variance in rank, and medians differ twofold.

    Only groups with 10 rows and 5% of the data are compared.
    """
    large = np.flatnonzero(key.sizes >= max(10, 0.05 * len(key.at)))
    is_clear = key.explained > max(0.2, 25 / len(key.at)) and len(large) > 1
    if not (is_clear and _is_label(key.column)) or _NO_GROUP.search(words_of(key.column.name)):
        return None
    medians = [float(np.median(series.values[key.at[key.codes == group]])) for group in large]
    low, high = int(np.argmin(medians)), int(np.argmax(medians))
    if medians[high] < 2 * medians[low]:
        return None
    return _in_groups(
        "groups_differ",
        "The groups in column '{column}' differ: the median is {high} for '{larger}' and {low} for "
        "'{smaller}', so one tail may describe neither.",
        key,
        series,
        high=medians[high],
        low=medians[low],
        larger=_name(key, large[high], series),
        smaller=_name(key, large[low], series),
    )


def _duplicate_row_warning(series: Series, table: Table) -> Caution | None:
    """Warn of rows that repeat both the date and the value of another.

    The count by chance comes from one permutation of the values, and must be exceeded fivefold.
    Readings need no such test, since each should have a time of its own.
    """
    if series.dates is None:
        return _duplicate_block_warning(series)
    dated = len(series.dates) - int(np.isnat(series.dates).sum())
    dates, values = series.dates[:dated], series.values[:dated]
    if (shared := int(np.count_nonzero(dates[1:] == dates[:-1]))) < 3:
        return None
    # Among very many shared dates, a sample shows whether copies are worth counting.
    some = _block_sample(dated)
    if shared > 10 * _SAMPLE and _count_duplicates(dates[some], values[some]) < 0.001 * _SAMPLE:
        return _stacked_series_warning(series, shared)
    copies = _count_duplicates(dates, values)
    # Readings have a date each, so all that share one are copies.
    are_readings = copies == shared and (np.mean(values[1:] != values[:-1]) > 0.1)
    if not are_readings and (
        copies < 0.02 * dated
        or copies < 5 + 5 * _count_duplicates(dates, np.random.default_rng(0).permutation(values))
    ):
        return _stacked_series_warning(series, shared)
    column = table.options.date_column or ""
    if are_readings:
        advice = "keep one row for each '{column}' ({setting[last_per]})"
    else:
        advice = "delete them, or keep one row for each claim or event ({setting[last_per]})"
    return Caution(
        "repeated_rows",
        "{copies:,} rows repeat both the time and the value of another, as if exported twice. If "
        "so, {advice}.",
        Remedy("Keep one row for each time", "last_per", column) if are_readings else None,
        copies=copies,
        advice=Message(advice, column=column),
    )


def _duplicate_block_warning(series: Series) -> Caution | None:
    """Without dates, warn if many runs of eight varied values occur again in the same order."""
    values, run = series.values, 8
    if len(values) > 100_000 or not 0.02 < _count_duplicates(values) / len(values) < 0.8:
        return None
    # Sorted values, and those that change slowly, repeat their runs of their own accord.
    starts = np.flatnonzero(
        np.convolve(np.diff(np.sign(np.diff(values))) != 0, np.ones(run - 2), "valid") >= 2
    )
    if (copies := _count_duplicates(*(values[starts + i] for i in range(run)))) < max(
        10, 0.05 * len(values)
    ):
        return None
    wording = (
        "At least {copies:,} rows repeat earlier values in the same order, as if pasted twice. "
        "If so, delete them."
    )
    return Caution("repeated_rows", wording, copies=copies)


def _stacked_series_warning(series: Series, shared: int) -> Caution | None:
    """Warn of series one under the other, with no column to tell them apart.

    Many dates are shared, and in the file's order they run one way but for a few restarts.
    """
    assert series.dates is not None
    if shared < 0.3 * len(series.dates) or len(series.dates) > 10 * (len(series.dates) - shared):
        return None
    steps = np.diff(series.dates[np.argsort(series.positions)].view(np.int64))
    turns = min(np.count_nonzero(steps < 0), np.count_nonzero(steps > 0))
    if not 0 < turns < 10 or not steps.all():
        return None
    return Caution(
        "several_series",
        "The dates start again in row {row}, so the rows seem to pool several series. Give each "
        "a column or a table of its own.",
        row=int(np.sort(series.rows)[1 + np.argmax(np.sign(steps) != np.sign(np.median(steps)))]),
    )
