"""Find what separates the cells of a text."""

import csv
import re
from collections import Counter

from tailcore._api import Message
from tailgui.tables.cells.shapes import is_value
from tailgui.tables.model import UnclearOptionError

_CANDIDATES = ("\t", ";", "|", ",", " ")
_QUOTED_CELL = re.compile(r'(?<![^\t;|,\n])"(?:[^"]++|"")*+"(?=[\t;|,\n])')
_SAMPLE_BYTES = 1 << 17
_SAMPLE_LINES = 3000
_LONGEST_LINE = 4000


def detect_separator(data: bytes) -> str:
    """The separator that yields the most numbers and dates; "" for a single column."""
    text = data[:_SAMPLE_BYTES].decode("utf-8", "replace")
    if '"' in text:
        text = _QUOTED_CELL.sub(lambda cell: cell[0].replace("\n", " "), text)
    lines = text.split("\n", _SAMPLE_LINES)
    lines = [line[:_LONGEST_LINE] for line in lines[:-1] or lines]
    if declared := re.fullmatch(r'"?sep=(.)"?\W*', lines[0], re.I):
        return declared[1]
    filled = [line for line in lines if re.search(r"\d", line) and not line.startswith("#")]
    sample = filled[:: len(filled) // 100 + 1] or [line for line in lines[:100] if line.strip()]

    whole = [line for line in sample if is_value(line.strip().strip('"')) and "\t" not in line]
    if whole and len(whole) > 0.6 * len(sample):
        return _one_column_or_more(lines, whole)
    scores = {each: _score(lines, sample, each) for each in _CANDIDATES}
    if any(scores[each][0] for each in "\t;|"):  # these are hardly ever part of a cell
        del scores[" "]
    best = max(scores, key=lambda each: scores[each])
    # Names such as "1st class" give numbers when they are split, but no regular table.
    if best != "," and scores[","][0] and _is_regular(lines, ",") and not _is_regular(lines, best):
        return ","
    return best if any(scores[best]) else ""


def _is_regular(lines: list[str], separator: str) -> bool:
    """Whether the first line is a header, and all the lines after it have as many cells."""
    rows = [_cells(line, separator) for line in lines[:300] if line.strip()]
    return len(set(map(len, rows))) == 1 and len(rows[0]) > 1 and not any(map(is_value, rows[0]))


def _cells(line: str, separator: str) -> list[str]:
    line = line.strip().replace("\t", " ") if separator == " " else line
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])


def _score(lines: list[str], sample: list[str], separator: str) -> tuple[int, int]:
    """The characters in values, doubled if the header has as many cells; then the rows split."""
    rows = [cells for line in sample if len(cells := _cells(line, separator)) > 1]
    if not rows:
        return 0, 0
    width, rows_of_width = Counter(map(len, rows)).most_common(1)[0]
    in_values = sum(len(cell.strip()) for row in rows for cell in row[:30] if is_value(cell))
    above: list[str] = []
    for line in lines[:1000]:
        cells = _cells(line, separator)
        if len(cells) == width and any(map(is_value, cells)) and not line.startswith("#"):
            break
        above = cells if line.strip() else above
    if separator == " ":
        # Any prose has spaces, so they must give a regular table.
        if rows_of_width < 0.6 * len(sample) or not in_values:
            return 0, 0
    elif len(rows) < 0.5 * len(sample) and len(above) != width:
        return 0, 0
    # A header of several words says little: "Claim amount" may be one name.
    return in_values * (2 if len(above) == width and separator != " " else 1), len(rows)


def _count_up(lines: list[str]) -> bool:
    """Whether the lines start with row numbers or with consecutive years."""
    starts = [int(found[1]) for line in lines if (found := re.match(r"(\d{1,9}),", line))]
    return len(starts) >= 10 and starts == list(range(starts[0], starts[0] + len(starts)))


def _one_column_or_more(lines: list[str], whole: list[str]) -> str:
    """Each line reads as one number, but 1,5 and 100 200 could also be two."""
    first = next(row for row, line in enumerate(lines) if is_value(line.strip().strip('"')))
    header = next((line for line in reversed(lines[:first]) if line.strip()), "")
    if lines[first] == ",0":  # pandas' header over a row number and an unnamed series
        return ","
    for separator in (",", " "):
        rows = [_cells(line, separator) for line in whole]
        width, rows_of_width = Counter(map(len, rows)).most_common(1)[0]
        regular = rows_of_width >= (0.9 if header else 1) * len(rows)
        if width == 1 or not regular or (header and len(_cells(header, separator)) != width):
            continue
        seconds = [row[1] for row in rows if len(row) == width]
        if not all(is_value(cell) for cell in rows[0] if cell):
            if separator == "," and header and any(is_value(cell) for cell in rows[0]):
                return separator
            continue  # a currency or a unit beside the number
        if separator == "," and _count_up(lines[first : first + 30]):
            return separator
        padded = any(re.match(r"0\d", cell) for cell in seconds)
        if header and separator == "," and not (padded and ", " in header):
            return separator
        if not padded:
            raise UnclearOptionError(
                Message(
                    "Row {row}, '{text}', could be one number or {width}; set the separator "
                    "({setting[separator]}) to none or to {name}.",
                    row=lines.index(whole[0]) + 1,
                    text=whole[0].strip(),
                    width=width,
                    name="comma" if separator == "," else "space",
                ),
                "separator",
            )
    return ""
