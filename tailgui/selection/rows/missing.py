"""Values that are no measurements: codes for missing, placeholders and stray prices."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from tailcore import InputError
from tailcore._api import Caution, Message, Remedy, SettingName
from tailgui.choices.parsing import digits, read_number
from tailgui.settings import Selection
from tailgui.settings.rows import NO_CODES
from tailgui.tables import Column, Table
from tailgui.tables.columns.codes import missing_codes
from tailgui.tables.model import Bools, Floats, Ints, counted, named_rows, plain

PUT_BACK = SettingName("missing", NO_CODES)
_JUMP = np.log(7)
_LONGEST_STRAY = 10  # prices


class Measured(NamedTuple):
    values: Floats  # NaN for a code
    is_code: Bools
    notes: list[str]


def keeps_codes(selection: Selection) -> bool:
    return NO_CODES in map(plain, selection.missing)


def given_codes(selection: Selection) -> dict[float, str]:
    """The numbers that the user calls missing, each as it was typed."""
    given = {}
    for text in selection.missing:
        with suppress(InputError):  # text is never a value, so it is left out anyway
            given[read_number(text)] = text
    return given


def without_codes(
    table: Table, column: Column, at: Ints, values: Floats, is_kept: Bools, selection: Selection
) -> Measured:
    """The values at those positions without the user's codes, and the reader's if not kept."""
    is_code, notes = np.zeros(len(at), bool), []
    codes = {} if keeps_codes(selection) else {code.value: code.written for code in column.codes}
    given = given_codes(selection)
    for value, written in (codes | given).items():
        is_equal = values == value if value in given else (values == value) & ~is_kept
        if not (found := np.flatnonzero(is_equal)).size:
            if value in given:
                notes.append(f"No cell is {written}, so none was left out for that.")
            continue
        is_code[found] = True
        wording = "{cells} of {written} {were} taken as missing, first in row {row}"
        if value not in given:
            wording += "; put that value back if it is data ({put_back})"
        notes.append(
            Message(
                wording + ".",
                cells=counted(len(found), "cell"),
                written=written,
                were="was" if len(found) == 1 else "were",
                row=table.rows[at[found[0]]],
                put_back=PUT_BACK,
            )
        )
    return Measured(np.where(is_code, np.nan, values) if is_code.any() else values, is_code, notes)


def placeholder_warnings(values: Floats, rows: Ints, sign: int) -> list[Caution]:
    """Warn of large values that may stand for "unknown". `sign` is -1 for the lower tail.

    They look like a code for missing, or are a lone tie: in the top quarter, one value occurs at
    least five times, and four times as often as any other, while 90% of the others are unique.
    """
    sure, unsure = missing_codes(values)
    doubted = {code: "looks like a code for missing" for code in sure + unsure if code * sign > 0}
    size = min(len(values) // 4, 2000)
    if size >= 10:
        signed = sign * values
        signed.partition(-size)
        top, counts = np.unique(signed[-size:], return_counts=True)
        most, others = int(counts.argmax()), np.sort(counts)[:-1]
        # A tie at the very top is a cap, and ties all along are rounding.
        is_lone = others.size > 5 and counts[most] >= 4 * others[-1] and np.mean(others == 1) > 0.9
        if is_lone and counts[most] >= 5 and 0 < most < len(top) - 1:
            doubted.setdefault(sign * float(top[most]), "may be a placeholder")
    return [
        Caution(
            "placeholder",
            "The value {value} occurs {times} among the largest values, first in row {row}, and "
            "{doubt}. If it is not data, leave it out ({leave_out}).",
            Remedy(f"Treat {digits(value)} as missing", "missing", digits(value)),
            value=digits(value),
            times="once" if len(found := rows[values == value]) == 1 else f"{len(found):,} times",
            row=int(found.min()),
            doubt=doubt,
            leave_out=SettingName("missing", digits(value)),
        )
        for value, doubt in doubted.items()
    ]


def unit_error_warnings(values: Floats, rows: Ints, sign: int) -> list[Caution]:
    """Warn if the extreme of a smooth series seems to be in another unit.

    It must differ from the median of the 15 values around it by a power of ten, from 100 up. A
    series is smooth if its median step is under 0.03 in log10, or about 7%.
    """
    at = int(np.argmax(values) if sign > 0 else np.argmin(values))
    near = values[max(0, at - 7) : at + 8]
    if len(near) < 8 or near.min() <= 0:
        return []
    sizes = np.abs(np.log10(near) - np.median(np.log10(near)))
    power = float(sizes[min(at, 7)])
    is_off = sizes > 0.1
    if power < 1.9 or abs(power - round(power)) > 0.05 or np.ptp(sizes[is_off]) > 0.1:
        return []
    if np.median(np.abs(np.diff(np.log10(np.abs(values[:1000]) + near.min() / 1000)))) > 0.03:
        return []
    wording = (
        "The value {value} in row {row} differs {factor:,.0f}-fold from all around it, as if in "
        "another unit. If so, correct it, or keep rows by their size ({setting[where]})."
    )
    figures = {"value": digits(values[at]), "row": int(rows[at]), "factor": 10.0 ** round(power)}
    return [Caution("stray_value", wording, None, **figures)]


def find_zero_prices(prices: Floats, rows: Ints, is_kept: Bools) -> tuple[Bools, list[Caution]]:
    """Which zeros stand for a missing price, and the warning.

    A price that really reaches zero comes close to it first. These zeros lie among positive prices
    that are steady, and at least twenty of their smallest steps away from zero.
    """
    is_stray, others = np.zeros(len(prices), bool), np.flatnonzero(prices)
    if not 20 <= len(others) < len(prices) or prices.min() < 0:
        return is_stray, []
    steps, zeros = np.abs(np.diff(prices[others])), np.flatnonzero((prices == 0) & ~is_kept)
    around = np.searchsorted(others, zeros)[:, None] + np.arange(-5, 5)
    near = prices[others.take(around, mode="clip")]
    least = np.maximum(near.max(axis=1) / 2, 20 * steps[steps > 0].min(initial=np.inf))
    is_stray[zeros] = near.min(axis=1) > least
    if not is_stray.any():
        return is_stray, []
    wording = (
        "Left out the price of 0 in {rows}, which lies far below those around it and seems to "
        "mean missing. If it is right, put it back ({setting[missing=none]})."
    )
    remedy = Remedy("Put the prices back", "missing", NO_CODES)
    return is_stray, [Caution("zero_prices", wording, remedy, rows=named_rows(rows[is_stray]))]


def find_price_spikes(prices: Floats, rows: Ints, is_kept: Bools) -> tuple[Bools, list[Caution]]:
    """Which prices are spikes in another unit, as pence among pounds are, and the warnings.

    A jump is a log return beyond log 7, in a series whose returns are mostly small. It starts a
    spike if it is near a power of ten and the next jump undoes it within ten prices. Any other jump
    is kept, with a warning.
    """
    is_stray = np.zeros(len(prices), bool)
    if len(prices) < 20 or prices.min() <= 0:
        return is_stray, []
    steps = np.diff(np.log(prices))
    jumps = np.flatnonzero(np.abs(steps) > _JUMP).tolist()
    if not jumps or np.quantile(np.abs(steps), 0.75) > 0.2:
        return is_stray, []
    lasting, factor = [], 0.0
    while jumps:
        at = jumps.pop(0)
        power = abs(steps[at]) / np.log(10)
        comes_back = (
            jumps and jumps[0] - at <= _LONGEST_STRAY and abs(steps[at] + steps[jumps[0]]) < 0.5
        )
        if comes_back and abs(power - round(power)) < 0.1 and not is_kept[at + 1]:
            is_stray[at + 1 : jumps.pop(0) + 1], factor = True, factor or 10.0 ** round(power)
        else:
            lasting.append(at + 1)
    found = []
    if is_stray.any():
        wording = (
            "Left out the price in {rows}, where it jumps {factor:,.0f}-fold and comes back, as if "
            "in another unit. Correct it, or keep rows by their price ({setting[where]}); if it is "
            "right, put it back ({setting[missing=none]})."
        )
        remedy = Remedy("Put the prices back", "missing", NO_CODES)
        found.append(
            Caution("stray_prices", wording, remedy, rows=named_rows(rows[is_stray]), factor=factor)
        )
    if lasting:
        wording = (
            "The price jumps {factor:,.0f}-fold in {rows}. If that is a share split, another unit "
            "or a slip, it makes a false return: correct it, or keep the other rows "
            "({setting[where]})."
        )
        factor = float(np.exp(abs(steps[lasting[0] - 1])))
        found.append(Caution("price_jump", wording, rows=named_rows(rows[lasting]), factor=factor))
    return is_stray, found
