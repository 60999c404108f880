"""Find the tables of a file that has several, one under the other."""

import re
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from tailcore import InputError
from tailcore._api import Message
from tailgui.tables.cells.date_formats import month_number
from tailgui.tables.cells.shapes import DATE, EMPTY, NUMBER, TEXT, spread
from tailgui.tables.layout.header_row import YEAR
from tailgui.tables.layout.rows import Rows
from tailgui.tables.model import Bools, Ints, ReadOptions, counted, shortened

_MARK = re.compile(r"\[(?!end\b)[^\]]+\]", re.I)
_PAGE = re.compile(r"\b(page|seite|p[aá]gina|side|sida|blatt|continued|printed)\b", re.I)
_PERIOD = re.compile(r"(\d\d?\W){0,2}\b(19|20)\d\d\b(\W\d\d?\b){0,2}|\bQ\d\b")
_LONG = 40  # rows, more than the details above a table have
RIVAL = 20  # rows that make another table a likely choice too
_MOST_ODD_ROWS = 20_000


@dataclass
class Section:
    start: int
    data: Ints  # its rows of values
    header: int | None
    titles: list[int]  # the other rows of text above them
    title: str = ""
    end: int = 0
    size: int = 0  # rows with a number


def find_sections(rows: Rows) -> list[Section]:
    """The tables, from the top; none if the file is one table."""
    has_number, has_date = (_any_cell(rows, kind) for kind in (NUMBER, DATE))
    is_data = rows.is_data | _in_threes((has_number | has_date) & ~rows.is_data)
    is_data[[row for row in range(min(len(is_data), 200)) if rows.is_comment(row)]] = False
    if not is_data.any():
        return []
    odd = np.flatnonzero(~is_data & ~rows.is_blank)
    first, last = int(is_data.argmax()), len(is_data) - int(is_data[::-1].argmax())
    if not ((odd > first) & (odd < last)).any() or len(odd) > _MOST_ODD_ROWS:
        return []
    data = np.flatnonzero(is_data)
    cuts, firsts = np.unique(np.searchsorted(data, odd[odd < last]), return_index=True)
    above = dict(zip(cuts.tolist(), np.split(odd[odd < last], firsts[1:]), strict=True))
    edges = sorted({0, *above, len(data)})

    sections: list[Section] = []
    begun = 0
    for low, high in pairwise(edges):
        earlier = sections[-1] if sections else None
        part = _section(rows, data[low:high], above[low].tolist() if low in above else [], earlier)
        if earlier and not _starts_a_table(rows, earlier, part):
            earlier.data = data[begun:high]
            continue
        sections.append(part)
        begun = low
    for at in range(len(sections) - 1, 0, -1):
        if _is_details(rows, sections[at - 1], sections[at]):
            sections[at].start = sections[at - 1].start
            del sections[at - 1]
    sections[0].start = 0
    for section, end in zip(
        sections, [*(s.start for s in sections[1:]), len(is_data)], strict=True
    ):
        section.end, section.size = end, int(has_number[section.data].sum())
    return sections if len(sections) > 1 else []


def choose_section(source: str, sections: list[Section], options: ReadOptions) -> int:
    """The table that the options name, or else the first long one; counted from 0."""
    if options.table is not None:
        if options.table > (count := max(len(sections), 1)):
            tables = counted(count, "table")
            raise InputError(
                Message(
                    "There is no table {table}: {source} has {tables}; choose another "
                    "({setting[table]}).",
                    table=options.table,
                    source=source,
                    tables=f"{tables}: {described(sections)}" if sections else tables,
                )
            )
        chosen = options.table - 1
        row = options.header_row
        if sections and row and not sections[chosen].start < row <= sections[chosen].end:
            raise InputError(
                Message(
                    "Row {row} is not in table {table}; leave out the header row "
                    "({setting[header_row]}) or the table ({setting[table]}).",
                    row=row,
                    table=options.table,
                )
            )
        return chosen
    if options.header_row:
        return sum(section.start < options.header_row for section in sections[1:])
    sizes = [min(section.size, _LONG) for section in sections]
    return sizes.index(max(sizes)) if sizes else 0


def described(sections: list[Section], without: int | None = None, most: int = 8) -> str:
    names = [
        f"{at + 1} '{section.title}' ({counted(len(section.data), 'row')} from row "
        f"{section.data[0] + 1})"
        for at, section in enumerate(sections)
        if at != without
    ]
    shown = ", ".join(names[:most])
    return shown if len(names) <= most else f"{shown} and {len(names) - most:,} more"


def _any_cell(rows: Rows, kind: int) -> Bools:
    found = np.zeros(rows.grid.height, bool)
    for column in rows.columns:
        found |= column.kinds == kind
    return found


def _in_threes(flags: Bools) -> Bools:
    """Those in runs of three or more."""
    padded = np.r_[False, False, flags[:-2] & flags[1:-1] & flags[2:], False, False]
    found: Bools = padded[2:] | padded[1:-1] | padded[:-2]
    return found[: len(flags)]


def _section(rows: Rows, data: Ints, above: list[int], earlier: Section | None) -> Section:
    grid = rows.grid
    marks = [row for row in above if _MARK.fullmatch(grid.row_text(row))]
    above = above[above.index(marks[-1]) :] if marks else above
    headings = [row for row in above[-4:] if _heads(rows, row, int(data[0]))]
    repeated = [row for row in headings if earlier and same_names(rows, row, earlier.header)]
    header = next(iter(repeated or headings), None)
    titles = [
        row
        for row in above
        if (header is None or row < header)
        and re.search(r"[^\W_]", grid.row_text(row))
        and not any(column.shapes[column.ids[row]].mentions_summary for column in rows.used[:1])
    ]
    if marks:
        titles = sorted({marks[-1], *titles})
    elif earlier and (gaps := [row for row in titles if rows.is_blank[row - 1]]):
        titles = titles[titles.index(gaps[-1]) :]  # the rest are the earlier table's footnotes
    top = [*titles, *headings, int(data[0])]
    return Section(min(top), data, header, titles, shortened(grid.row_text(top[0]), 50))


def _heads(rows: Rows, row: int, data_row: int) -> bool:
    """Whether a row has names over the values of a later one."""
    counts = rows.grid.counts
    if rows.grid.separator == " " and abs(counts[row] - counts[data_row]) > 1:
        return False
    columns = rows.columns[:50]
    filled = [column for column in columns if column.kinds[data_row] != EMPTY]
    values = filled[1:] or filled  # the first of several is the key
    kinds = [c.kinds[row] for c in values if c.kinds[data_row] in (NUMBER, DATE)]
    amounts = [c for c in values if c.kinds[data_row] == NUMBER]
    if amounts and all(c.kinds[row] == NUMBER and not YEAR.fullmatch(c.text(row)) for c in amounts):
        return False  # data, with a word in place of its date
    return TEXT in kinds and EMPTY not in kinds


def same_names(rows: Rows, row: int | None, other: int | None) -> bool:
    return row is not None and other is not None and rows.grid.row(row) == rows.grid.row(other)


def may_belong_to(rows: Rows, chosen: Section, other: Section) -> bool:
    """Whether another table's rows could be more of the chosen table's data.

    Under the same header they could, unless they cover the same time again, as a second station or
    yearly figures do. Under another header, a long table or a [Section] holds something else.
    """
    if same_names(rows, chosen.header, other.header):
        earlier, later = sorted((chosen, other), key=lambda section: section.start)
        if not _goes_over_time_again(rows, earlier, later):
            return True
    return other.size < RIVAL and not _is_marked(rows, other)


def _is_marked(rows: Rows, section: Section) -> bool:
    return any(_MARK.fullmatch(rows.grid.row_text(row)) for row in section.titles[:1])


def _starts_a_table(rows: Rows, earlier: Section, later: Section) -> bool:
    if _is_marked(rows, later):
        return True
    if len(rows.used) < 2:
        return False
    header = later.header
    has_gap = bool(rows.is_blank[earlier.data[-1] : later.data[0]].any())
    if header is not None and not same_names(rows, header, earlier.header):
        if earlier.header is not None and rows.is_spoilt_data(header, earlier.header):
            return False
        # "Hail, TBA" is data that lacks its value, if such cells stand among the rows above.
        above = np.arange(max(earlier.data[0], earlier.data[-1] - 400), earlier.data[-1] + 1)
        named = [column for column in rows.used[:20] if column.kinds[header] == TEXT]
        if any(column.text(header) in rows.grid.texts(column.index, above) for column in named):
            return False
        if rows.follows_a_gap(header) or (has_gap and later.titles):
            return True
        first = rows.grid.text(header, 0)
        starts_alike = earlier.header is not None and first == rows.grid.text(earlier.header, 0)
        is_all_names = sum(column.kinds[header] == TEXT for column in rows.typed) > 1
        has_title = any(not rows.has_value[row] for row in later.titles)
        return starts_alike or (has_title and is_all_names and rows.used[0] in rows.typed)
    is_set_apart = (later.titles or has_gap) if header is not None else (later.titles and has_gap)
    is_page = any(_PAGE.search(rows.grid.row_text(row)) for row in later.titles)
    if not is_set_apart or is_page or _rows_say_which(rows, earlier, later):
        return False
    if _goes_over_time_again(rows, earlier, later):
        return True
    return header is not None and bool(later.titles) and not _continues(rows, earlier, later)


def _rows_say_which(rows: Rows, earlier: Section, later: Section) -> bool:
    """Whether a column such as the station tells the parts apart, so they can be one table."""
    for column in rows.used[:20]:
        one, other = (
            set(rows.grid.texts(column.index, spread(part, 10)))
            for part in (earlier.data[-10:], later.data)
        )
        if len(one) == len(other) == 1 and one != other and "" not in one | other:
            return len(later.data) > 2
    return False


def _goes_over_time_again(rows: Rows, earlier: Section, later: Section) -> bool:
    """The same dates once more, or years after months."""
    key = next((c for c in rows.typed if c.kinds[later.data[0]] == DATE), rows.used[0])
    other = rows.grid.texts(key.index, later.data[:400])
    if key not in rows.typed or len(set(other)) < max(len(other), 5):
        return False
    one = rows.grid.texts(key.index, earlier.data[:400])
    if all(re.fullmatch(r"(1[89]|20)\d\d+", text) for text in one + other):
        if len(one[-1]) != len(other[0]):
            return True
    elif key.kinds[later.data[0]] != DATE:
        return False
    return 2 * len(set(one) & set(other)) > min(len(one), len(other))


def _continues(rows: Rows, earlier: Section, later: Section) -> bool:
    """Whether the title is that of the next month or year of the same table."""
    before, titles = ([rows.grid.row_text(row) for row in s.titles] for s in (earlier, later))
    known = set(map(_without_time, before))
    return all(_without_time(title) in known or not _without_time(title) for title in titles)


def _without_time(title: str) -> str:
    words = re.findall(r"[^\W_]+", _PERIOD.sub("", title))
    return " ".join(word for word in words if not month_number(word))


def _is_details(rows: Rows, earlier: Section, later: Section) -> bool:
    """Whether a few rows such as "Account, 12345" merely introduce the next table."""
    if _is_marked(rows, later) or len(earlier.data) >= min(_LONG, len(later.data)):
        return False
    if same_names(rows, later.header, earlier.header):
        return False
    has_gap = rows.is_blank[earlier.data[-1] : later.data[0]].any()
    is_headed = earlier.header is not None and np.ptp(earlier.data) < len(earlier.data)
    return not has_gap or len(earlier.data) < (3 if is_headed else 10)
