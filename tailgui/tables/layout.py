"""Find the header and the data rows among titles, units, footnotes and empty rows."""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tailcore import InputError
from tailgui.tables.grid import Grid
from tailgui.tables.model import Bools, Ints
from tailgui.tables.shapes import DATE, EMPTY, MISSING, NUMBER, TEXT, ShapedColumn

EMPTY_ROW = "empty row"
SECOND_TABLE = "another table"
_LONGEST_PREAMBLE = 40
_YEAR = re.compile(r"(19|20)\d\d")
_FOOTNOTE = re.compile(
    r"[*†©#]+\s*\D|\(\w\) |[^:]{1,20}:(\s|$)|(sources?|notes?|quelle|copyright|page|rows|records"
    r"|exported|generated|printed|as of|as at)\b",
    re.I,
)
_UNIT = re.compile(
    r"[(\[].*[)\]]|in .*|[ymd]{2,4}([-/.][ymd]{1,4}){2}|\d+[sdn]|\W+|units?|[kmc]?[mg]|[km]?[€$£]"
    r"|[km]?(eur|usd|gbp|chf|dkk|nok|sek|jpy)|cfs|\w{1,3}[³3]?/\w{1,3}|millions?|thousands?|'?000s?",
    re.I,
)


@dataclass
class Layout:
    header: int | None
    body: Ints
    left_out: dict[str, Ints]
    is_blank: Bools


def column_kind(kinds: NDArray[np.uint8]) -> int:
    """The kind of most of the cells that hold something; EMPTY if none does."""
    numbers, dates, texts = (int(np.count_nonzero(kinds == kind)) for kind in (NUMBER, DATE, TEXT))
    if numbers + dates < max(texts, 1):
        return TEXT if texts else EMPTY
    # Serials may outnumber the cells that kept their date format.
    return DATE if 4 * dates > numbers else NUMBER


def find_layout(source: str, grid: Grid, columns: list[ShapedColumn], header: int | None) -> Layout:
    """`header` is the user's header row: 1-based, 0 for none, None to detect it."""
    if header is not None and header >= grid.height:
        raise InputError(
            f"{source} has no data below row {header}; choose another header row (--header-row)."
        )
    rows = _Rows(grid, columns, header or 0)
    if rows.is_blank.all():
        raise InputError(f"{source} is empty; choose a file or a sheet with a column of numbers.")
    start = rows.first_data_row(header or 0, look_past_preamble=header is None)
    if header is None:
        head, start = rows.find_header(start)
    else:
        head = header - 1 if header else None
    if head is not None:
        # What lies between is a row of units, unless it has values.
        between = np.flatnonzero(rows.has_value[head + 1 : start]) + head + 1
        start = next((row for row in between.tolist() if not rows.is_units(row)), start)
    if start >= grid.height:
        return Layout(head, np.arange(0), {}, rows.is_blank)

    left_out: dict[str, Ints] = {}
    is_body = ~rows.is_blank

    def leave_out(reason: str, low: int, high: int | None) -> None:
        left_out[reason] = np.flatnonzero(is_body[low:high]) + low
        is_body[low:high] = False

    if head is None:
        leave_out("above the data", 0, start)
    else:
        leave_out("above the header", 0, head)
        leave_out("units or a second header", head + 1, start)
        is_body[head] = False
    repeats, other_table = rows.later_headers(head, start)
    is_body[repeats], left_out["repeated header"] = False, repeats
    leave_out(SECOND_TABLE, other_table, None)
    last = rows.last_data_row(start, other_table)
    leave_out("below the data", last + 1, None)
    left_out[EMPTY_ROW] = np.flatnonzero(rows.is_blank[start:last]) + start
    return Layout(head, np.flatnonzero(is_body), left_out, rows.is_blank)


class _Rows:
    """Each row of a grid, judged against what most of each column holds."""

    def __init__(self, grid: Grid, columns: list[ShapedColumn], top: int) -> None:
        self.grid, self.columns = grid, columns
        self.is_blank = np.ones(grid.height, bool)
        has_cell = np.zeros(grid.height, bool)
        for column in columns:
            self.is_blank &= column.kinds == EMPTY
            has_cell |= (column.kinds == NUMBER) | (column.kinds == DATE)
        # Only rows with values vote, so that a long preamble cannot outvote a short table.
        has_cell[:top] = False
        votes = max(1, int(has_cell.sum()))
        kinds = [column_kind(column.kinds[has_cell]) for column in columns]
        shares = [np.count_nonzero(column.kinds[has_cell]) / votes for column in columns]
        self.used = [c for c, share in zip(columns, shares, strict=True) if share > 0.2] or columns
        typed = [
            (column, kind)
            for column, kind, share in zip(columns, kinds, shares, strict=True)
            if kind in (NUMBER, DATE) and share > 0.02
        ]
        self.typed = [column for column, _ in typed]

        self.has_value, self.has_text, self.has_date, has_gap = np.zeros((4, grid.height), bool)
        for column, kind in typed:
            self.has_value |= (column.kinds == NUMBER) | (column.kinds == kind)
            self.has_text |= column.kinds == TEXT
            has_gap |= column.kinds == MISSING
            if kind == DATE:
                self.has_date |= column.kinds == DATE
        self.is_data = self.has_value | (has_gap & ~self.has_text)
        # Text where the date or the row number belongs makes a row a heading or a summary.
        if key := next((column for column, kind in typed if kind == DATE), None):
            self.is_data &= self.has_date | (key.kinds != TEXT)
        elif typed and self.typed[0] is self.used[0]:
            self.is_data &= self.typed[0].kinds != TEXT

    def first_data_row(self, top: int, look_past_preamble: bool) -> int:
        if not self.is_data[top:].any():  # a table of text, or a header alone
            return top + int(self.is_blank[top:].argmin()) + look_past_preamble
        start = top + int(self.is_data[top:].argmax())
        while start + 1 < self.grid.height and self._is_preamble_line(start):
            start += 1 + int(self.is_data[start + 1 :].argmax())
        if not look_past_preamble:
            return start
        # Details such as "Account, 12345" look like data, until the real header follows.
        above = [self.grid.row(row) for row in self._filled_above(start) if self._is_full(row)]
        for row in range(start + 1, min(start + _LONGEST_PREAMBLE, self.grid.height)):
            if (
                self._is_heading(row)
                and (self.is_blank[row - 1] or (not above and len(self.used) > 1))
                and not (above and len(self.used) == 1 and row > start + 2)
                and self.grid.row(row) not in above
                and self.is_data[row:].sum() > self.is_data[start:row].sum()
            ):
                return row + int(self.is_data[row:].argmax())
        return start

    def find_header(self, start: int) -> tuple[int | None, int]:
        """The header row, and the first data row, which moves on if it was the header."""
        candidates = [row for row in self._filled_above(start) if self._could_be_header(row)]
        best = max(candidates, key=self._header_merit, default=None)
        may_be_title = best is None or not self._is_full(best) or self.is_blank[start - 1]
        if may_be_title and start < self.grid.height and self._is_numeric_header(start, best):
            return start, start + 1
        return best, start

    def last_data_row(self, start: int, end: int) -> int:
        """Above the footnotes, some of which fit the columns: "Source: our books, 2021"."""
        data = np.flatnonzero(self.is_data[start:end]) + start
        if not data.size:
            return end - 1
        at = len(data) - 1
        while at > max(0, len(data) - _LONGEST_PREAMBLE) and self._is_footnote(data[at]):
            at -= 1
        is_the_rule = at > 0 and self._is_footnote(data[at])
        return int(data[-1 if is_the_rule else at])

    def _is_footnote(self, row: int) -> bool:
        first = self.used[0]
        is_text = first.kinds[row] == TEXT and not self.has_date[row]
        return bool(is_text and _FOOTNOTE.match(first.text(row)))

    def later_headers(self, head: int | None, start: int) -> tuple[Ints, int]:
        """The repeats of the header, and the row at which another table starts."""
        header = None if head is None else self.grid.row(head)
        repeats, end = [], self.grid.height
        for row in (np.flatnonzero((self.has_text & ~self.has_value)[start:]) + start).tolist():
            if header and self.grid.text(row, 0) == header[0] and self.grid.row(row) == header:
                repeats.append(row)
            elif len(self.used) > 1 and self._follows_a_gap(row) and self._is_heading(row):
                end = row if row > start and self.is_data[row:].any() else end
                break
        return np.array(repeats, np.int64), end

    def is_units(self, row: int) -> bool:
        cells = [text for column in self.used if (text := column.text(row))]
        return 2 * sum(bool(_UNIT.fullmatch(cell)) for cell in cells) > len(cells) - (
            len(cells) > 1
        )

    def _follows_a_gap(self, row: int) -> bool:
        """After an empty row, with at most a title between."""
        return bool(self.is_blank[row - 1] or (self.is_blank[row - 2] & ~self.is_data[row - 1]))

    def _filled_above(self, start: int) -> list[int]:
        """The three nearest rows above that hold something, the nearest first."""
        return [int(row) for row in np.flatnonzero(~self.is_blank[:start])[:-4:-1]]

    def _is_preamble_line(self, row: int) -> bool:
        """A comment, or a rule of dashes, that happens to fit the columns."""
        first = self.columns[0]
        is_comment = first.kinds[row] == TEXT and first.text(row).startswith("#")
        is_rule = set("".join(self.grid.row(row))) <= set("-:") and "---" in self.grid.row_text(row)
        return (is_comment or is_rule) and row < 1000 and not first.text(row)[1:2].isdigit()

    def _is_full(self, row: int) -> bool:
        return all(column.kinds[row] != EMPTY for column in self.typed[1:] or self.used)

    def _is_heading(self, row: int) -> bool:
        return self._is_full(row) and bool(self.has_text[row] and not self.has_value[row])

    def _could_be_header(self, row: int) -> bool:
        cells = self.grid.row(row)
        if re.match(r"sep=|```|[-=_:| ]+$", self.grid.row_text(row), re.I):
            return False
        if self.grid.separator == " " and self.typed:  # then a title splits into words
            return len(cells) - (cells[0] == "#") <= self.used[-1].index + 1
        return len(self.used) == 1 or not self.typed or any(cells[self.used[0].index + 1 :])

    def _header_merit(self, row: int) -> tuple[bool, int, int]:
        """Not units; names for the most columns; the nearest to the data."""
        cells = [(column.kinds[row], column.text(row)) for column in self.used]
        names = sum(
            2 if kind == TEXT or _YEAR.fullmatch(text) else 1 for kind, text in cells if text
        )
        is_spoilt_value = any(re.search(r"\d[.,]\d", column.text(row)) for column in self.typed)
        above_is_header = row > 0 and self._is_heading(row - 1)
        is_second_row = above_is_header and (
            is_spoilt_value or (self.is_units(row) and not self._names_currencies(row))
        )
        return not is_second_row, names, row

    def _names_currencies(self, row: int) -> bool:
        """Exchange rates are headed "Date, USD, GBP", where units would leave the date out."""
        texts = [column.text(row) for column in self.used]
        return all(re.fullmatch(r"[A-Z]{3}", text) for text in texts[1:] or texts) and bool(
            re.fullmatch(r"[^\W\d]+", texts[0]) and not (texts[1:] and _UNIT.fullmatch(texts[0]))
        )

    def _is_numeric_header(self, row: int, title: int | None) -> bool:
        """Whether a row names its columns with years, or 0, 1, 2 as pandas does."""
        if self.has_date[row] or row + 3 >= self.grid.height:
            return False
        columns = [column for column in self.typed if column.kinds[row] == NUMBER]
        names = [column.text(row) for column in columns]
        is_counting = names == [str(number) for number in range(len(names))]
        if not names or not (is_counting or all(map(_YEAR.fullmatch, names))):
            return False
        following = np.arange(row + 1, min(row + 50, self.grid.height))
        below = [text for c in columns for text in self.grid.texts(c.index, following) if text]
        if 2 * sum(bool(_YEAR.fullmatch(text)) for text in below) > len(below):
            return False
        if sum(text.isdigit() for text in below) < 0.1 * len(below):
            return len(names) > 1 or title is None
        if is_counting:
            return len(names) > 2 or self.used[0].kinds[row] == EMPTY
        if len(set(names)) > 2 or len(columns) < len(self.typed):
            return True
        if title is not None:
            return False
        raise InputError(
            f"Row {row + 1}, '{self.grid.row_text(row)}', could be a header or data; set the "
            f"header row (--header-row) to {row + 1}, or to 0 for none."
        )
