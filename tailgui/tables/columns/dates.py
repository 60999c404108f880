"""Read a column of dates, and settle the order of day and month."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tailcore._api import Message
from tailgui.tables.cells.grid import BLOCK
from tailgui.tables.cells.shapes import ShapedColumn, whole_numbers
from tailgui.tables.model import Bools, Dates, Floats, Ints, counted, date_text

NAT = np.datetime64("NaT", "s")
_SECOND = np.timedelta64(1, "s")
_LATEST_SHORT_YEAR = 2049
Fields = dict[str, NDArray[np.int16]]


@dataclass
class DateReading:
    dates: Dates | None
    order: str | None = None
    problem: str = ""
    unclear: str = "date_column"  # the option that would settle the problem
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)


def calendar_dates(year: ArrayLike, month: ArrayLike, day: ArrayLike) -> Dates:
    """NaT where there is no such day. An unknown day, or month and day, is 0: the first."""
    parts = [np.asarray(part) for part in (year, month, day)]
    dates = np.empty(len(parts[0]), "datetime64[s]")
    for start in range(0, len(dates), BLOCK):
        block = slice(start, start + BLOCK)
        dates[block] = _calendar_block(*(part[block].astype(np.int64) for part in parts))
    return dates


def _calendar_block(year: Ints, month: Ints, day: Ints) -> Dates:
    if (unknown := day == 0).any():
        unknown &= (year != 1900) | (month != 1)  # a spreadsheet shows an empty date as 1900-01-00
        month, day = month + (unknown & (month == 0)), day + unknown
    valid = (year >= 1) & (year <= 9999) & (month >= 1) & (month <= 12) & (day >= 1)
    months = np.where(valid, (year - 1970) * 12 + month - 1, 0)
    low, high = int(months.min(initial=0)), int(months.max(initial=0))
    firsts = np.arange(low, high + 2).astype("datetime64[M]").astype("datetime64[D]").view(np.int64)
    days = firsts.take(months - low) + (day - 1)
    valid &= days < firsts.take(months - low + 1)
    return np.where(valid, (days * 86_400).view("datetime64[s]"), NAT)


def full_years(short: NDArray[np.int16]) -> NDArray[np.int16]:
    """Two-digit years as the shortest span that holds them all and ends by 2049."""
    present = np.flatnonzero(np.bincount(short))
    last = present[np.diff(present, append=present[0] + 100).argmax()]
    end = _LATEST_SHORT_YEAR - (_LATEST_SHORT_YEAR - last) % 100
    years: NDArray[np.int16] = (end - (last - short) % 100).astype(np.int16)
    return years


def serial_dates(values: Floats) -> Dates:
    """Days since the end of 1899, as spreadsheets count them."""
    valid = (values >= 1) & (values < 2_958_466)
    seconds = np.rint(np.where(valid, values, 0) * 86_400).astype(np.int64)
    return np.where(valid, np.datetime64("1899-12-30", "s") + seconds * _SECOND, NAT)


def times_of_day(column: ShapedColumn, rows: Ints) -> NDArray[np.timedelta64]:
    return _clock(_fields(column, rows), len(rows))


def read_dates(name: str, column: ShapedColumn, rows: Ints, order: str | None) -> DateReading:
    """The dates that are written as text or that a sheet stores as dates."""
    fields = _fields(column, rows)
    unordered = fields["unordered"] > 0
    short = fields["short"] > 0
    if np.count_nonzero(np.bincount(fields["year"][short])) == 100:
        return DateReading(
            None,
            problem=Message(
                "The two-digit years of column '{name}' fill a whole century, so their order is "
                "unknown; write them in full, or set the date column ({setting[date_column]}) to "
                "none.",
                name=name,
            ),
        )
    if not unordered.any():
        reading = DateReading(_dates(fields, "ymd"))
    elif order:
        reading = DateReading(_dates(fields, order), order)
    else:
        reading = _detect_order(name, column, rows, fields)
        reading.unclear = "date_order"
    if reading.dates is not None:
        if short.any() and not np.isnat(reading.dates[at := int(short.argmax())]):
            reading.notes.append(
                f"The years have two digits: '{column.text(rows[at])}' was read as "
                f"{date_text(reading.dates[at])}."
            )
        if unknown := np.count_nonzero(
            _has_no_day(fields, reading.order) & ~np.isnat(reading.dates)
        ):
            reading.notes.append(
                f"In {counted(int(unknown), 'date')}, an unknown day or month (00) was read as 01."
            )
        if "hour" in fields:
            reading.dates += _clock(fields, len(rows))
    return reading


def _has_no_day(fields: Fields, order: str | None) -> Bools:
    day = {"dmy": "first", "mdy": "middle"}.get(order or "dmy", "year")
    unknown: Bools = np.where(fields["unordered"] > 0, fields[day], fields["day"]) == 0
    return unknown


def _fields(column: ShapedColumn, rows: Ints) -> Fields:
    fields: Fields = defaultdict(lambda: np.zeros(len(rows), np.int16))
    for shape, at, digits in column.groups(rows):
        if (form := shape.date) is None:
            continue
        parts = {name: whole_numbers(digits[span]) for name, span in form.fields.items()}
        if form.half:
            parts["hour"] = parts["hour"] % 12 + (12 if form.half == "p" else 0)
        if form.zone:
            hhmm = parts["shift"] * (100 if len(digits[form.fields["shift"]]) == 2 else 1)
            parts["shift"] = form.zone * (hhmm // 100 * 60 + hhmm % 100)
        if "quarter" in parts:
            parts["month"] = 3 * parts.pop("quarter") - 2
        constants = {
            "day": form.has_date and "day" not in parts,
            "month": form.named_month,
            "short": form.has_date and len(digits[form.fields["year"]]) == 2,
            "unordered": "first" in parts,
            "dotted": form.dotted,
        }
        for name, part in ({k: v for k, v in constants.items() if v} | parts).items():
            fields[name][at] = part
    return fields


def _clock(fields: Fields, count: int) -> NDArray[np.timedelta64]:
    seconds = np.zeros(count, np.int64)
    for name, size in (("hour", 3600), ("minute", 60), ("second", 1)):
        if name in fields:
            seconds += fields[name].astype(np.int64) * size
    # Local midnights name days, which a shift to UTC would only misname.
    if "shift" in fields and seconds.any():
        seconds -= fields["shift"].astype(np.int64) * 60
    return seconds.view("timedelta64[s]")


def _dates(fields: Fields, order: str) -> Dates:
    year, month, day = fields["year"].copy(), fields["month"], fields["day"]
    if (unordered := fields["unordered"] > 0).any():
        written = dict(zip(order, (fields["first"], fields["middle"], year), strict=True))
        month = np.where(unordered, written["m"], month)
        day = np.where(unordered, written["d"], day)
        year = np.where(unordered, written["y"], year)
    if (short := fields["short"] > 0).any():
        year[short] = full_years(year[short])
    return calendar_dates(year, month, day)


def _detect_order(name: str, column: ShapedColumn, rows: Ints, fields: Fields) -> DateReading:
    def quote(where: Bools) -> str:
        row = rows[where.argmax()]
        return f"'{column.text(row)}' in row {row + 1}"

    def unclear(cause: str) -> DateReading:
        wording = "{cause} set the date order ({setting[date_order]}) to dmy, mdy or ymd."
        return DateReading(None, problem=Message(wording, cause=cause))

    unordered = fields["unordered"] > 0
    readings = {order: _dates(fields, order) for order in ("dmy", "mdy")}
    valid = {order: ~np.isnat(dates) for order, dates in readings.items()}
    only_dmy, only_mdy = valid["dmy"] & ~valid["mdy"], valid["mdy"] & ~valid["dmy"]
    if fields["short"][unordered].all():
        year_first = _dates(fields, "ymd")
        merits = _merit(year_first), max(map(_merit, readings.values()))
        if merits[0][:2] > merits[1][:2]:
            return DateReading(year_first, "ymd")
        if merits[0] > merits[1] and not fields["dotted"].any():
            problem = f"{quote(unordered)} of column '{name}' could start or end with the year"
            return unclear(f"The date {problem};")
    if only_dmy.any() and only_mdy.any():
        return unclear(
            f"Column '{name}' mixes day-first and month-first dates, with "
            f"{quote(only_dmy)} and {quote(only_mdy)}; correct the cells, or"
        )
    if only_dmy.any() or only_mdy.any():
        converted = valid["dmy"] & ~unordered
        # A spreadsheet set to the other order converts just the days up to 12, and swaps them.
        if (
            converted.sum() >= 5
            and fields["day"][converted].max() <= 12
            and (only_dmy | only_mdy)[unordered].all()
        ):
            return unclear(
                f"Column '{name}' has {quote(unordered)} as text but {quote(converted)} "
                "as a date, so a spreadsheet may have swapped days and months; import the dates "
                "again, or if they are right"
            )
        order = "dmy" if only_dmy.any() else "mdy"
        return DateReading(readings[order], order)

    differ = valid["dmy"] & (readings["dmy"] != readings["mdy"])
    if not differ.any():
        return DateReading(readings["dmy"])
    if (likely := _likely_order(fields, unordered)) is None:
        problem = f"{quote(differ)} of column '{name}' could be day-first or month-first"
        return unclear(f"The date {problem};")
    note = f"The date {quote(differ)} was read as {date_text(readings[likely][differ.argmax()])}."
    return DateReading(readings[likely], likely, notes=[note])


def _likely_order(fields: Fields, unordered: Bools) -> str | None:
    """For dates that are all valid either way round."""
    if fields["dotted"][unordered].all():
        return "dmy"
    # Over several years, the first of each month is far likelier than early January alone.
    if np.ptp(fields["year"][unordered]) > 0:
        for order, day in (("dmy", "first"), ("mdy", "middle")):
            if (fields[day][unordered] == 1).all():
                return order
    return None


def _merit(dates: Dates) -> tuple[int, bool, int]:
    """The better reading has more valid dates, has them in order, and spans less time."""
    known = dates[~np.isnat(dates)].view(np.int64)
    steps = np.diff(known)
    in_order = len(known) >= 12 and bool((steps >= 0).all() or (steps <= 0).all())
    return len(known), in_order, -int(np.ptp(known)) if len(known) else 0
