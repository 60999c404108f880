"""Tell the columns that say when or which from those that measure something."""

import re
from dataclasses import dataclass

import numpy as np

from tailgui.tables.cells.date_formats import month_number
from tailgui.tables.cells.shapes import DATE, MISSING, ShapedColumn
from tailgui.tables.columns.dates import (
    NAT,
    DateReading,
    calendar_dates,
    full_years,
    read_dates,
    serial_dates,
    times_of_day,
)
from tailgui.tables.model import (
    YEAR_SECONDS,
    Bools,
    Dates,
    Floats,
    Ints,
    ReadOptions,
    find_name,
    listed,
    shortened,
)

_DATE = re.compile(
    r"(?<!to )\b(date|dates|datum|dato|fecha|datetime|timestamp)\b|\wdatum$|日付|日期"
)
_TIME = re.compile(r"time|day|tag|jour|data|period|month|zeit|heure|t")
_YEAR = re.compile(
    r"((?!per |in |this |last |prior )\w+ )?(year|yr|yyyy|jahr|ann[eé]e|a[nñ]o|anno|jaar|år)"
)
_MONTH = re.compile(r"month|mon|mo|mm|monat|mois|mes|mese|maand")
_QUARTER = re.compile(r"quarter|qtr|q|quartal|trimestre|kwartaal|kvartal")
_WEEK = re.compile(r"week|wk|woche|kw|semaine|semana|settimana")
_DAY = re.compile(r"day|dy|dd|tag|jour|d[ií]a|giorno|dag")
_IDENTIFIER = re.compile(r"(.* )?(id|no|nr|num|number|nummer|code|ref|key|#)|row|obs|unnamed 0")
_CATEGORY = re.compile(r"(.* )?(id|code|zip|postcode)|(site|station|policy|claim) (no|nr|number)")
_LAST_LIKELY_SERIAL = 80_000  # in the year 2119


@dataclass
class Field:
    """A column while its role is being settled."""

    name: str
    is_named: bool
    cells: ShapedColumn
    values: Floats
    kind: str
    problem: str
    notes: list[str]

    def drop(self, at: int | Ints, rows: int | Ints) -> None:
        """Make cells missing, given their positions in `values` and their rows of the grid."""
        self.values[at], self.cells.kinds[rows] = np.nan, MISSING

    @property
    def words(self) -> str:
        """The name as plain words: LossDate and loss_date are both "loss date"."""
        spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", self.name)
        return " ".join(re.findall(r"[^\W_]+|#", spaced.lower()))

    @property
    def known(self) -> Floats:
        return self.values[np.isfinite(self.values)]

    def is_whole(self, low: float, high: float) -> bool:
        """Whether all the numbers are whole and within the bounds."""
        first = self.values[0]  # settles most columns without a pass over them
        if self.kind == "text" or (np.isfinite(first) and (first % 1 or not low <= first <= high)):
            return False
        known = self.known
        return bool(known.size and low <= known.min() <= known.max() <= high and _whole(known))


def choose_dates(fields: list[Field], rows: Ints, options: ReadOptions) -> tuple[str, DateReading]:
    """The date column's name and its dates. Marks the columns that hold dates as such."""
    for field in fields:
        if (
            field.kind == "number"
            and _may_be_time(field, fields)
            and _holds_dates_as_numbers(field)
        ):
            field.kind = "date"
    dated = [field for field in fields if field.kind == "date"]
    if options.date_column == "":
        return "", DateReading(None)
    if options.date_column is not None:
        chosen = fields[find_name("column", options.date_column, [each.name for each in fields])]
    elif candidates := dated or [f for f in fields if _may_be_time(f, fields) and _is_year(f)]:
        chosen = max(candidates, key=lambda field: round(_filled(field, rows), 1))
    else:
        unread = [f for f in fields if f.kind == "text" and _DATE.search(f.words)]
        unread = [field for field in unread if _filled(field, rows)]
        return "", DateReading(None, problem=_not_dates(unread[0], rows) if unread else "")

    reading = _read(chosen, fields, rows, options.date_order)
    if reading.dates is not None:
        unread_rows = rows[np.isnat(reading.dates) & (chosen.cells.kinds[rows] > MISSING)]
        if np.isnat(reading.dates).all() or len(unread_rows) > max(3, len(rows) / 4):
            quoted = unread_rows if unread_rows.size else rows
            return chosen.name, DateReading(None, problem=_not_dates(chosen, quoted))
    chosen.kind = "date"
    if options.date_column is None and len(dated) > 1:
        others = listed([field.name for field in dated if field is not chosen], most=5)
        reading.notes.append(f"The dates are those of column '{chosen.name}', not of {others}.")
    return chosen.name, reading


def mark_labels(fields: list[Field]) -> None:
    """Mark the row numbers, identifiers, years, months and days among the numeric columns."""
    if len(fields) > 1:
        for field in fields:
            if field.kind == "number" and _is_label(field, is_first=field is fields[0]):
                field.kind = "label"


def _may_be_time(field: Field, fields: list[Field]) -> bool:
    """A table's only column is its measurements, unless it is plainly named otherwise."""
    return len(fields) > 1 or field.words in ("date", "year")


def _whole(values: Floats) -> bool:
    return bool((values == np.rint(values)).all())


def _filled(field: Field, rows: Ints) -> float:
    return float(np.mean(field.cells.kinds[rows] > MISSING))


def _not_dates(field: Field, rows: Ints) -> str:
    row = rows[(field.cells.kinds[rows] > MISSING).argmax()]
    return (
        f"'{shortened(field.cells.text(row))}' in row {row + 1} of column '{field.name}' is not "
        "a date; write dates as 2024-01-31, or set the date column (--date-column) to another "
        "column or to none."
    )


def _is_label(field: Field, is_first: bool) -> bool:
    if not field.is_whole(0, np.inf):
        return False
    words, known = field.words, field.known
    steps = np.diff(known)
    return bool(
        (len(known) >= 5 and ((steps == 1).all() or (steps == -1).all()))
        or (is_first and not field.is_named and known[0] <= 1 and (steps > 0).all())
        or _CATEGORY.fullmatch(words)
        or (_IDENTIFIER.fullmatch(words) and len(np.unique(known)) == len(known))
        or (_YEAR.fullmatch(words) and known.max() <= 2200)
        or (_MONTH.fullmatch(words) and known.max() <= 12 and words != "mm")
        or (_DAY.fullmatch(words) and known.max() <= 31)
    )


def _is_year(field: Field) -> bool:
    if _YEAR.fullmatch(field.words):
        # Years that count from 1 are ages or development years.
        return field.is_whole(100, 2200) or (
            field.is_whole(0, 99) and float(np.median(field.known)) > 50
        )
    if not field.is_whole(1500, 2100) or len(known := field.known) < 5 or not np.ptp(known):
        return False
    return not field.is_named or bool(np.abs(np.diff(known)).max() <= 1)


def _holds_dates_as_numbers(field: Field) -> bool:
    """Serials, 20240131, seconds since 1970 and 1991.496."""
    says_date, says_time = _DATE.search(field.words), _TIME.fullmatch(field.words)
    if field.is_whole(1500_01_01, 2100_12_31) and len(field.known) >= 5:
        return bool(says_date or not np.isnat(_compact_dates(field.known)).any())
    if not (says_date or says_time or _YEAR.fullmatch(field.words)):
        if field.is_named or not field.is_whole(20_000, 60_000) or len(field.known) < 20:
            return False
        steps = np.diff(field.known)
        return bool(np.ptp(np.sign(steps)) < 2 and 0 < np.abs(steps).mean() < 2)
    if not (known := field.known).size or known.min() < 1:
        return False
    steps = np.diff(known)
    in_order = bool((steps >= 0).all() or (steps <= 0).all())
    if says_date:
        return in_order or _whole(known) or known.max() < _LAST_LIKELY_SERIAL
    if known.min() >= 1500 and known.max() <= 2100:
        return in_order and not _whole(known)
    is_serial = known.min() >= 10_000 and known.max() < _LAST_LIKELY_SERIAL
    return bool(says_time and in_order and (is_serial or known.min() > 1e8))


def _read(chosen: Field, fields: list[Field], rows: Ints, order: str | None) -> DateReading:
    if (chosen.cells.kinds[rows] == DATE).any():
        reading = read_dates(chosen.name, chosen.cells, rows, order)
        if reading.dates is not None:
            if (bare := np.isfinite(chosen.values)).any():
                _fill_in_serials(reading.dates, bare, chosen.values)
            _add_time_of_day(reading.dates, fields, rows)
        return reading
    if not (known := chosen.known).size:
        return DateReading(np.full(len(rows), NAT))
    if known.min() >= 0 and known.max() <= 2200:
        return DateReading(_from_year(chosen, fields, rows))
    values = np.where(np.isfinite(chosen.values), chosen.values, -1)
    if chosen.is_whole(1000_01_01, 2200_12_31):
        return DateReading(_compact_dates(values))
    if chosen.is_whole(1000_01, 2200_12):
        return DateReading(_compact_dates(values * 100 + 1))
    if chosen.is_whole(1800e8, 2200e8) and not np.isnat(_compact_dates(known // 1e4)).any():
        minutes = (values // 100 % 100 * 60 + values % 100).astype("timedelta64[m]")
        return DateReading(_compact_dates(values // 1e4) + minutes)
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
    """Cells that lost their date format. A number far from the other dates is something else."""
    serials, known = serial_dates(values[bare]), dates[~np.isnat(dates)]
    if known.size:
        margin = np.timedelta64(50 * 365, "D")
        near = (serials > known.min() - margin) & (serials < known.max() + margin)
        dates[bare] = np.where(near, serials, NAT)


def _add_time_of_day(dates: Dates, fields: list[Field], rows: Ints) -> None:
    for field in fields:
        if field.kind == "text":
            is_time = field.cells.where(lambda s: s.date and not s.date.has_date, rows)
            if is_time.all() and not (dates[~np.isnat(dates)].view(np.int64) % 86_400).any():
                dates += times_of_day(field.cells, rows)
                return


def _compact_dates(values: Floats) -> Dates:
    return calendar_dates(values // 10_000, values // 100 % 100, values % 100)


def _from_year(chosen: Field, fields: list[Field], rows: Ints) -> Dates:
    """Dates from a year, with its fraction or with the month and day of other columns."""
    present = np.isfinite(chosen.values)
    values = np.where(present, chosen.values, 0)
    years = values.astype(np.int16)
    if years.max() < 100:
        years[present] = full_years(years[present])
    month, day, week = np.ones((3, len(rows)))
    is_coarse = not any(_MONTH.fullmatch(field.words) for field in fields)
    for field in fields:
        if (
            is_coarse
            and _QUARTER.fullmatch(field.words)
            and (quarter := _quarters(field, rows)).any()
        ):
            month = 3 * quarter - 2
            field.kind = "label" if field.kind == "number" else field.kind
        elif is_coarse and _WEEK.fullmatch(field.words) and field.is_whole(1, 53):
            week, field.kind = np.nan_to_num(field.values, nan=1, posinf=1), "label"
        elif _MONTH.fullmatch(field.words) and field.is_whole(1, 12):
            month, field.kind = np.nan_to_num(field.values, posinf=0), "label"
        elif _MONTH.fullmatch(field.words) and field.kind == "text":
            names, which = np.unique(field.cells.grid.texts(field.cells.index, rows), False, True)
            named = np.array([month_number(name) for name in names.tolist()])[which]
            month = named if named.any() else month
        elif _DAY.fullmatch(field.words) and field.is_whole(1, 31):
            day = np.nan_to_num(field.values, posinf=0)
    dates = calendar_dates(years, month, day)
    dates += (values % 1 * YEAR_SECONDS + (week - 1) * 7 * 86_400).astype("timedelta64[s]")
    return dates


def _quarters(field: Field, rows: Ints) -> Floats:
    """1 to 4, as numbers or as Q1 to Q4; 0 for anything else."""
    if field.kind != "text":
        return np.nan_to_num(field.values, posinf=0) * field.is_whole(1, 4)
    names = {f"q{quarter}": float(quarter) for quarter in range(1, 5)}
    texts = field.cells.grid.texts(field.cells.index, rows)
    return np.array([names.get(text.strip().lower(), 0.0) for text in texts])
