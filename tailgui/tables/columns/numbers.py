"""Read a column's numbers, and settle its decimal mark and its unit."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from tailgui.tables.cells.number_formats import NumberFormat
from tailgui.tables.cells.shapes import Digits, Shape, ShapedColumn, whole_numbers
from tailgui.tables.model import Floats, Ints

_MARK_NAMES = {".": "point", ",": "comma"}
_OTHER = {".": ",", ",": "."}
_MISSING_CODES = (-99, -99.9, -99.99, -999, -999.9, -999.99, -9999, -9999.9, -99999, -999999)
_SET_THE_MARK = "set the decimal mark (--decimal) to a point or a comma"


@dataclass
class Numbers:
    values: Floats
    mark: str | None  # None if no cell depends on it
    problem: str = ""
    notes: list[str] = field(default_factory=list)


class MarkEvidence:
    """What a column's cells say about its decimal mark."""

    def __init__(self, column: ShapedColumn, rows: Ints) -> None:
        self.column, self.rows = column, rows
        self.proof: dict[str, int] = {}  # a row that can be read with that mark only
        self.doubt: dict[str, int] = {}  # a row such as 1.234, by the mark in it
        self.formats: list[tuple[NumberFormat, int]] = []  # each with its first row
        self.cells: Counter[str] = Counter()
        ids = column.ids[rows]
        counts = np.bincount(ids)
        for found in np.flatnonzero(counts).tolist():
            number = column.shapes[found].number
            if number is None:
                continue
            row = int(rows[(ids == found).argmax()])
            self.formats.append((number, row))
            if number.has_word and not column.has_units:
                continue
            if len(number.decimals) == 1:
                self.proof.setdefault(next(iter(number.decimals)), row)
            elif number.is_ambiguous:
                self._weigh(number, rows[ids == found])
            elif number.digits >= 3:
                self.cells["hundreds" if number.digits == 3 else "ungrouped"] += counts[found]

    def _weigh(self, number: NumberFormat, rows: Ints) -> None:
        mark = "." if number.decimals["."] else ","
        self.doubt.setdefault(mark, int(rows[0]))
        self.cells["doubtful"] += len(rows)
        for _, at, digits in self.column.groups(rows):
            if (zeros := at[digits[0] == 0]).size:  # no thousands start as 0.123
                self.proof.setdefault(mark, int(rows[zeros[0]]))
                return

    def quote(self, row: int) -> str:
        return f"'{self.column.text(row)}' in row {row + 1}"


def read_numbers(
    name: str, evidence: MarkEvidence, chosen: str | None, proved_elsewhere: set[str]
) -> Numbers:
    """`chosen` is the user's decimal mark; `proved_elsewhere` are those of the other columns."""
    mark, problem, notes = chosen, "", []
    if chosen is None and len(evidence.proof) > 1:
        problem = (
            f"Column '{name}' mixes decimal marks, with {evidence.quote(evidence.proof['.'])} and "
            f"{evidence.quote(evidence.proof[','])}; correct the cells, or {_SET_THE_MARK}."
        )
    elif chosen is None and evidence.proof:
        (mark,) = evidence.proof
    elif chosen is None and evidence.doubt:
        mark = _likely_mark(evidence, proved_elsewhere)
        written, row = next(iter(evidence.doubt.items()))
        if mark is None:
            problem = (
                f"The {_MARK_NAMES[written]} of {evidence.quote(row)} of column '{name}' could "
                f"mark decimals or thousands; {_SET_THE_MARK}."
            )
        elif (written, mark) != (".", "."):
            notes.append(
                f"The {_MARK_NAMES[written]} of {evidence.quote(row)} was taken to mark "
                f"{'decimals' if written == mark else 'thousands'}."
            )
    values = _values(evidence.column, evidence.rows, mark or ".")
    unit_problem, unit_notes = _check_units(name, evidence)
    return Numbers(
        values, mark, problem or unit_problem or _overflow(name, evidence), notes + unit_notes
    )


def _overflow(name: str, evidence: MarkEvidence) -> str:
    """Cells too wide to show held the largest values, so they are not just missing."""
    hidden = evidence.rows[evidence.column.where(lambda shape: shape.is_overflow, evidence.rows)]
    if not hidden.size:
        return ""
    return (
        f"{evidence.quote(hidden[0])} of column '{name}' stands for a number that was too wide "
        "for its cell; widen the column in the spreadsheet, then save or copy it again."
    )


def missing_value_code(values: Floats) -> float | None:
    """The -999 or -9999 of gauging records, where it lies far below every other value."""
    lowest = float(np.fmin.reduce(values))
    if lowest not in _MISSING_CODES:
        return None
    next_lowest = np.fmin.reduce(values, where=values > lowest, initial=np.inf)
    is_repeated = np.count_nonzero(values == lowest) > 1
    return lowest if next_lowest >= 0 or (is_repeated and next_lowest > lowest / 10) else None


def _likely_mark(evidence: MarkEvidence, proved_elsewhere: set[str]) -> str | None:
    """The decimal mark of a column in which every mark is followed by three digits."""
    if len(evidence.doubt) > 1:
        return next(iter(proved_elsewhere)) if len(proved_elsewhere) == 1 else None
    (written,) = evidence.doubt
    cells, separator = evidence.cells, evidence.column.grid.separator
    # Beside 523, 1.234 is in thousands: with three decimals throughout it would be 523.000.
    like_thousands = cells["hundreds"] > 0 and not cells["ungrouped"]
    clues = set(proved_elsewhere)
    if like_thousands and cells["hundreds"] >= 3 and cells["doubtful"] >= 3:
        clues.add(_OTHER[written])
    units = {number.unit for number, _ in evidence.formats if not number.has_word} - {"", "%"}
    if units & {"$", "£"}:
        clues |= {"."} if written == "," or separator == "," else set()
    elif units:
        pass  # money seldom has three decimals, whatever the separator suggests
    elif written == "." and separator in (",", " "):
        clues.add(".")
    elif written == "," and separator == ";" and not like_thousands and not clues:
        clues.add(",")
    return clues.pop() if len(clues) == 1 else None


def _check_units(name: str, evidence: MarkEvidence) -> tuple[str, list[str]]:
    counts_words = evidence.column.has_units
    units = {
        number.unit: row
        for number, row in reversed(evidence.formats)
        if counts_words or not number.has_word or number.is_scaled
    }
    stored = evidence.column.grid.stored_numbers(evidence.column.index, evidence.rows)
    if stored is not None and not np.isnan(stored).all():
        units[""] = int(evidence.rows[np.isnan(stored).argmin()])
    is_scaled = any(number.is_scaled for number, _ in evidence.formats)
    named = [unit for unit in units if unit]
    if len(named) > 1 or (is_scaled and len(units) > 1):
        one, other = sorted(units[unit] for unit in (named if len(named) > 1 else units))[:2]
        return (
            f"Column '{name}' mixes units, with {evidence.quote(one)} and "
            f"{evidence.quote(other)}; write all its values in one unit."
        ), []
    if named == ["%"]:
        rest = ", and numbers without the sign as they stand" if "" in units else ""
        return "", [f"Percentages were read as fractions (5% as 0.05){rest}."]
    if named and counts_words:
        return "", [f"The unit was dropped from cells such as {evidence.quote(units[named[0]])}."]
    return "", []


def _values(column: ShapedColumn, rows: Ints, mark: str) -> Floats:
    stored = column.grid.stored_numbers(column.index, rows)
    values = np.full(len(rows), np.nan) if stored is None else stored
    for shape, at, digits in column.groups(rows):
        if shape.is_infinite:
            values[at] = np.inf
        elif _is_readable(shape, column, mark) and shape.number:
            values[at] = _from_digits(shape.number, digits, mark)
    return values


def _is_readable(shape: Shape, column: ShapedColumn, mark: str) -> bool:
    number = shape.number
    return bool(number and mark in number.decimals and (column.has_units or not number.has_word))


def _from_digits(number: NumberFormat, digits: Digits, mark: str) -> Floats:
    """Correctly rounded, so that every way to write a number gives the same float."""
    places = number.decimals[mark] + 2 * (number.unit == "%")
    mantissa = digits[: number.digits]
    if number.digits <= 15 and not number.exponent_digits:
        sizes = whole_numbers(mantissa) / 10.0**places  # both are exact as floats
    else:
        written = whole_numbers(digits[number.digits : number.digits + number.exponent_digits])
        exponent = (-written if number.exponent_negative else written) - places
        text = np.empty((digits.shape[1], number.digits + 6), np.uint8)
        text[:, :-6] = mantissa.T + ord("0")
        text[:, -6], text[:, -5] = ord("e"), np.where(exponent < 0, ord("-"), ord("+"))
        text[:, -4:] = np.abs(exponent)[:, None] // [1000, 100, 10, 1] % 10 + ord("0")
        with np.errstate(over="ignore"):
            sizes = text.view(f"S{text.shape[1]}")[:, 0].astype(np.float64)
    signed: Floats = -sizes if number.negative else sizes
    if number.is_ambiguous and not number.decimals[mark]:
        signed[digits[0] == 0] = np.nan
    return signed
