"""Tell the columns that say when or which from those that measure something."""

import re
from dataclasses import replace

import numpy as np

from tailcore._api import Message
from tailgui.tables.cells.shapes import DATE, MISSING, spread
from tailgui.tables.columns.date_choice import Candidate, by_name, choose_among
from tailgui.tables.columns.date_parts import (
    DAY,
    MONTH,
    YEAR,
    add_time_of_day,
    from_year,
    parts_by_position,
)
from tailgui.tables.columns.dates import NAT, DateReading, calendar_dates, read_dates, serial_dates
from tailgui.tables.columns.field import Field, are_whole
from tailgui.tables.columns.placeholder_dates import OPEN_ENDED, are_placeholders
from tailgui.tables.columns.split_years import holds_split_years, read_split_years
from tailgui.tables.model import (
    Bools,
    Dates,
    Floats,
    Ints,
    ReadOptions,
    find_column,
    listed,
    named_rows,
    shortened,
)

_DATE = re.compile(
    r"(?<!to )\b(date|dates|datum|dato|fecha|datetime|timestamp)\b|\wdatum$|日付|日期"
)
_TIME = re.compile(r"time|day|tag|jour|data|period|month|zeit|heure|t")
_IDENTIFIER = re.compile(r"(.* )?(id|no|nr|num|number|nummer|code|ref|key|#)|row|obs|unnamed 0")
_CATEGORY = re.compile(
    r"(.* )?(id|code|zip|postcode)|(site|station|policy|claim) (no|nr|number)|site|station"
)
_LAST_LIKELY_SERIAL = 80_000  # in the year 2119


def choose_dates(fields: list[Field], rows: Ints, options: ReadOptions) -> tuple[str, DateReading]:
    """The date column's name and its dates. Marks the columns that hold dates as such."""
    for field in fields:
        if (
            field.kind == "number"
            and _may_be_time(field, fields)
            and _holds_dates_as_numbers(field)
        ) or (field.kind == "text" and holds_split_years(field, rows)):
            field.kind = "date"
    dated = [field for field in fields if field.kind == "date"]
    if options.date_column == "":
        return "", DateReading(None)
    is_doubtful = False
    if dated and all(by_name(field.words) < 0 for field in dated):
        # An accident year says more than a date of birth or of valuation.
        dated += [f for f in fields if f not in dated and by_name(f.words) > 0 and _is_year(f)]
    if options.date_column is not None:
        chosen = fields[find_column(options.date_column, [(f.name, *f.aliases) for f in fields])]
    elif len(dated) > 1:
        best, is_doubtful = choose_among([_candidate(f, rows, options.date_order) for f in dated])
        chosen = dated[best]
    elif candidates := (
        dated
        or parts_by_position(fields)[:1]
        or [field for field in fields if _may_be_time(field, fields) and _is_year(field)]
    ):
        chosen = max(candidates, key=lambda field: round(_filled(field, rows), 1))
    else:
        unread = [f for f in fields if f.kind == "text" and _DATE.search(f.words)]
        unread = [field for field in unread if _filled(field, rows)]
        return "", DateReading(None, problem=_not_dates(unread[0], rows) if unread else "")

    reading = dates_of(chosen, fields, rows, options.date_order)
    if reading.dates is not None:
        unread_rows = rows[np.isnat(reading.dates) & (chosen.cells.kinds[rows] > MISSING)]
        if np.isnat(reading.dates).all() or len(unread_rows) > max(3, len(rows) / 4):
            quoted = unread_rows if unread_rows.size else rows
            return chosen.name, DateReading(None, problem=_not_dates(chosen, quoted))
    chosen.kind = "date"
    if reading.dates is not None:
        reading.notes += _undate_placeholders(reading.dates, chosen, rows)
        add_time_of_day(reading.dates, fields, rows)
    if options.date_column is None and len(dated) > 1:
        others = listed([field.name for field in dated if field is not chosen], most=5)
        (reading.doubts if is_doubtful else reading.notes).append(
            Message(
                "The dates are those of column '{name}', not of {others}{effect}; the date column "
                "({setting[date_column]}) can be set.",
                name=chosen.name,
                others=others,
                effect=", which would give another rate per year" if is_doubtful else "",
            )
        )
    return chosen.name, reading


def _undate_placeholders(dates: Dates, field: Field, rows: Ints) -> list[str]:
    if not (found := np.flatnonzero(are_placeholders(dates))).size:
        return []
    dates[found] = NAT
    return [
        f"The date '{field.cells.text(rows[found[0]])}' in {named_rows(rows[found] + 1)} lies far "
        "from all the others, so it was taken to mean that the date is unknown."
    ]


def _candidate(field: Field, rows: Ints, order: str | None) -> Candidate:
    at = spread(np.arange(len(rows)), 2000)
    sample = replace(field, values=field.values[at])
    dates = dates_of(sample, [sample], rows[at], order).dates
    if dates is not None:
        dates[are_placeholders(dates)] = NAT
    return Candidate(field.words, _filled(field, rows), dates)


def mark_labels(fields: list[Field]) -> None:
    """Mark the row numbers, identifiers, years, months and days among the numeric columns."""
    if len(fields) > 1:
        for field in fields:
            if field.kind == "number" and _is_label(field, is_first=field is fields[0]):
                field.kind = "label"


def _may_be_time(field: Field, fields: list[Field]) -> bool:
    """A table's only column is its measurements, unless it is plainly named otherwise."""
    return len(fields) > 1 or field.words in ("date", "year")


def _filled(field: Field, rows: Ints) -> float:
    return float(np.mean(field.cells.kinds[rows] > MISSING))


def _not_dates(field: Field, rows: Ints) -> str:
    row = rows[(field.cells.kinds[rows] > MISSING).argmax()]
    return Message(
        "'{text}' in row {row} of column '{name}' is not a date; write dates as 2024-01-31, or set "
        "the date column ({setting[date_column]}) to another column or to none.",
        text=shortened(field.cells.text(row)),
        row=row + 1,
        name=field.name,
    )


def _is_label(field: Field, is_first: bool) -> bool:
    if not field.is_whole(0, np.inf):
        return False
    words, known = field.words, field.known
    steps = np.diff(known)
    return bool(
        (len(known) >= 5 and ((steps == 1).all() or (steps == -1).all()))
        or (is_first and not field.is_named and known[0] <= 1 and (steps > 0).all())
        or (is_first and len(known) >= 20 and not steps.any())  # a station's number
        or (len(known) >= 20 and known.min() / 10 >= max(1e14, np.ptp(known)))  # long references
        or _CATEGORY.fullmatch(words)
        or (_IDENTIFIER.fullmatch(words) and len(np.unique(known)) == len(known))
        or (YEAR.fullmatch(words) and known.max() <= 2200)
        or (MONTH.fullmatch(words) and known.max() <= 12 and words != "mm")
        or (DAY.fullmatch(words) and known.max() <= 31)
    )


def _is_year(field: Field) -> bool:
    if YEAR.fullmatch(field.words):
        # Years that count from 1 are ages or development years.
        return field.is_whole(100, 2200) or (
            field.is_whole(0, 99) and float(np.median(field.known)) > 50
        )
    if not field.is_whole(1500, 2100) or len(known := field.known) < 5 or not np.ptp(known):
        return False
    return not field.is_named or bool(np.abs(np.diff(known)).max() <= 1)


def _holds_dates_as_numbers(field: Field) -> bool:
    """Serials, 20240131, seconds since 1970 and 1991.496."""
    field = _without_open_ends(field)
    says_date, says_time = _DATE.search(field.words), _TIME.fullmatch(field.words)
    if field.is_whole(1500_01_01, 2100_12_31) and len(field.known) >= 5:
        has_days = np.mean(field.known % 100 > 0) > 0.5
        return bool(says_date or (has_days and not np.isnat(_compact_dates(field.known)).any()))
    if _counts_months_or_minutes(field):
        return True
    if not (says_date or says_time or YEAR.fullmatch(field.words)):
        if field.is_named or not field.is_whole(20_000, 60_000) or len(field.known) < 20:
            return False
        steps = np.diff(field.known)
        return bool(np.ptp(np.sign(steps)) < 2 and 0 < np.abs(steps).mean() < 2)
    if not (known := field.known).size or known.min() < 1:
        return False
    steps = np.diff(known)
    in_order = bool((steps >= 0).all() or (steps <= 0).all())
    if says_date:
        return in_order or are_whole(known) or known.max() < _LAST_LIKELY_SERIAL
    if known.min() >= 1500 and known.max() <= 2100:
        return in_order and not are_whole(known)
    is_serial = known.min() >= 10_000 and known.max() < _LAST_LIKELY_SERIAL
    return bool(says_time and in_order and (is_serial or known.min() > 1e8))


def _without_open_ends(field: Field) -> Field:
    """The numbers that stand for 9999-12-31 would hide how the other dates are written."""
    if np.fmax.reduce(field.values) not in OPEN_ENDED:
        return field
    return replace(field, values=np.where(np.isin(field.values, OPEN_ENDED), np.nan, field.values))


def _counts_months_or_minutes(field: Field) -> bool:
    """198401, 2024013114 or 202401311430, nearly all in order, under any name."""
    for scale in (0.01, 100, 10_000):
        if field.is_whole(1800_01_01 * scale - 1, 2100_12_31 * scale):
            known = field.known
            steps = np.sign(np.diff(known))
            in_order = abs(steps.sum()) >= max(11, 0.9 * np.count_nonzero(steps))
            days = known * 100 + 1 if scale < 1 else known // scale
            return bool(in_order and not np.isnat(_compact_dates(days)).any())
    return False


def dates_of(chosen: Field, fields: list[Field], rows: Ints, order: str | None) -> DateReading:
    """The dates of a column, however they are written."""
    if holds_split_years(chosen, rows):
        return read_split_years(chosen, rows)
    if (usual := _without_open_ends(chosen)) is not chosen:
        reading = dates_of(usual, [usual if f is chosen else f for f in fields], rows, order)
        if reading.dates is not None:
            reading.dates[np.isin(chosen.values, OPEN_ENDED)] = np.datetime64("9999-12-31")
        return reading
    if (chosen.cells.kinds[rows] == DATE).any():
        reading = read_dates(chosen.name, chosen.cells, rows, order)
        if reading.dates is not None and (bare := np.isfinite(chosen.values)).any():
            _fill_in_serials(reading.dates, bare, chosen.values)
        return reading
    if not (known := chosen.known).size:
        return DateReading(np.full(len(rows), NAT))
    if known.min() >= 0 and known.max() <= 2200:
        return DateReading(from_year(chosen, fields, rows))
    values = np.where(np.isfinite(chosen.values), chosen.values, -1)
    if chosen.is_whole(1000_01_01, 2200_12_31):
        return DateReading(_compact_dates(values))
    if chosen.is_whole(1000_01, 2200_12):
        return DateReading(_compact_dates(values * 100 + 1))
    if chosen.is_whole(1800e8, 2200e8) and not np.isnat(_compact_dates(known // 1e4)).any():
        minutes = (values // 100 % 100 * 60 + values % 100).astype("timedelta64[m]")
        return DateReading(_compact_dates(values // 1e4) + minutes)
    if chosen.is_whole(1800e6, 2200e6) and not np.isnat(_compact_dates(known // 100)).any():
        return DateReading(_compact_dates(values // 100) + (values % 100).astype("timedelta64[h]"))
    if known.max() > 1e8:
        seconds = values / (1000 if known.max() > 1e11 else 1)
        return DateReading(serial_dates(np.where(values < 0, -1, seconds / 86_400 + 25_569)))
    if known.max() >= _LAST_LIKELY_SERIAL or _skips_like_months(known):
        return DateReading(np.full(len(rows), NAT))
    return DateReading(serial_dates(values))


def _skips_like_months(known: Floats) -> bool:
    """Whether these are dates such as 050131, which serials would not be by chance."""
    distinct = np.unique(known)
    fits = (distinct % 100 <= 31) & (distinct // 100 % 100 <= 12)
    return bool(len(distinct) >= 10 and np.ptp(distinct) > 100 and fits.all())


def _fill_in_serials(dates: Dates, bare: Bools, values: Floats) -> None:
    """Years, and cells that lost their date format, unless they are far from the other dates."""
    numbers, known = values[bare], dates[~np.isnat(dates)]
    serials = serial_dates(numbers)
    if known.size:
        margin = np.timedelta64(50 * 365, "D")
        near = (serials > known.min() - margin) & (serials < known.max() + margin)
        dates[bare] = np.where(near, serials, NAT)
    is_year = (numbers >= 1000) & (numbers <= 2100) & (numbers % 1 == 0)
    dates[np.flatnonzero(bare)[is_year]] = _compact_dates(numbers[is_year] * 10_000)


def _compact_dates(values: Floats) -> Dates:
    return calendar_dates(values // 10_000, values // 100 % 100, values % 100)
