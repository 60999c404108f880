"""Read a column's numbers, and settle its decimal mark and its unit."""

import re
from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from tailcore._api import Message
from tailgui.tables.cells.number_formats import NumberFormat, is_currency
from tailgui.tables.cells.shapes import Digits, ShapedColumn, whole_numbers
from tailgui.tables.model import Floats, Ints

_MARK_NAMES = {".": "point", ",": "comma"}
_OTHER = {".": ",", ",": "."}
MONEY = re.compile(
    r"amount|paid|claim|loss|incurred|cost|reserve|damage|schad|betrag|kosten|zahlung|aufwand"
    r"|montant|sinistr|co[uû]t|import[eo]|siniestr|bedrag|bel[oøö][bp]|skade|[€$£]|\b(eur|[dns][koe]k)\b",
    re.I,
)
_MANY = 20  # cells
_SET_THE_MARK = Message("set the decimal mark ({setting[decimal]}) to a point or a comma")


@dataclass
class Numbers:
    values: Floats
    mark: str | None  # None if no cell depends on it
    problem: str = ""
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    unit: str = ""


class Elsewhere(NamedTuple):
    """What the rest of the file says about the decimal mark."""

    proved: set[str]  # by other columns
    above: str  # the text above the data
    has_dotted_dates: bool  # those who write 31.01.2024 write no thousands with a comma


class MarkEvidence:
    """What a column's cells say about its decimal mark."""

    def __init__(self, name: str, column: ShapedColumn, rows: Ints) -> None:
        self.name, self.column, self.rows = name, column, rows
        self.proof: dict[str, int] = {}  # a row that can be read with that mark only
        self.doubt: dict[str, int] = {}  # a row such as 1.234, by the mark in it
        self.formats: list[tuple[NumberFormat, int]] = []  # each with its first row
        self.cells: Counter[str] = Counter()
        ids = column.ids[rows]
        counts = np.bincount(ids)
        numbers = {
            at: n for at in np.flatnonzero(counts).tolist() if (n := column.shapes[at].number)
        }
        self.is_scaled = any(
            n.is_scaled or (n.magnitude and MONEY.search(name)) for n in numbers.values()
        )
        for found, number in numbers.items():
            row = int(rows[(ids == found).argmax()])
            self.formats.append((number, row))
            if not self.is_number(number):
                continue
            if len(number.decimals) == 1:
                self.proof.setdefault(next(iter(number.decimals)), row)
            elif number.is_ambiguous:
                self._weigh(number, rows[ids == found])
            elif number.digits >= 3:
                self.cells["hundreds" if number.digits == 3 else "ungrouped"] += counts[found]

    def is_number(self, number: NumberFormat) -> bool:
        """Whether the word after it, if any, is one that this column's numbers have."""
        is_magnitude = self.is_scaled and number.magnitude
        return bool(not number.has_word or self.column.has_units or is_magnitude)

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


def read_numbers(evidence: MarkEvidence, chosen: str | None, elsewhere: Elsewhere) -> Numbers:
    """`chosen` is the user's decimal mark."""
    name = evidence.name
    mark, problem, notes = chosen, "", []
    doubts: list[str] = []
    if chosen is None and len(evidence.proof) > 1:
        problem = Message(
            "Column '{name}' mixes decimal marks, with {point} and {comma}; correct the cells, or "
            "{remedy}.",
            name=name,
            point=evidence.quote(evidence.proof["."]),
            comma=evidence.quote(evidence.proof[","]),
            remedy=_SET_THE_MARK,
        )
    elif chosen is None and evidence.proof:
        (mark,) = evidence.proof
    elif chosen is None and evidence.doubt:
        mark = _likely_mark(evidence, elsewhere.proved)
        written, row = next(iter(evidence.doubt.items()))
        cell = f"The {_MARK_NAMES[written]} of {evidence.quote(row)}"
        if mark is None and _has_three_decimals(name, evidence) and not elsewhere.proved:
            above = _marks_in(elsewhere.above)
            if above == {written} or (written == "," and elsewhere.has_dotted_dates and not above):
                mark = written
                notes.append(f"{cell} was taken to mark decimals.")
            elif written == "." and not above:
                mark = written
                doubts.append(
                    Message(
                        "{cell} was taken to mark decimals. If it marks thousands, every amount is "
                        "1,000 times too small: set the decimal mark ({setting[decimal]}) to a "
                        "comma.",
                        cell=cell,
                    )
                )
        elif mark and (written, mark) != (".", "."):
            notes.append(
                f"{cell} was taken to mark {'decimals' if written == mark else 'thousands'}."
            )
        if mark is None:
            problem = Message(
                "{cell} of column '{name}' could mark decimals or thousands; {remedy}.",
                cell=cell,
                name=name,
                remedy=_SET_THE_MARK,
            )
    unit, unit_problem, unit_notes = _unit(name, evidence)
    problem = problem or unit_problem or _overflow(name, evidence)
    return Numbers(_values(evidence, mark or "."), mark, problem, notes + unit_notes, doubts, unit)


def _has_three_decimals(name: str, evidence: MarkEvidence) -> bool:
    """As thousands, these many measurements would all lie between 1,000 and 999,999."""
    return (
        len(evidence.doubt) == 1
        and evidence.cells["doubtful"] >= _MANY
        and not evidence.cells["hundreds"]
        and not MONEY.search(name)
        and not any(is_currency(number.unit) for number, _ in evidence.formats)
    )


def _marks_in(text: str) -> set[str]:
    """The decimal marks of the numbers, such as 412.5, that can be read in one way only."""
    return set(re.findall(r"(?<![\w.,])\d+([.,])(?:\d\d?|\d{4,})(?![\w.,])", text))


def _overflow(name: str, evidence: MarkEvidence) -> str:
    """Cells too wide to show held the largest values, so they are not just missing."""
    hidden = evidence.rows[evidence.column.where(lambda shape: shape.is_overflow, evidence.rows)]
    if not hidden.size:
        return ""
    return (
        f"{evidence.quote(hidden[0])} of column '{name}' stands for a number that was too wide "
        "for its cell; widen the column in the spreadsheet, then save or copy it again."
    )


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
    units = {number.unit for number, _ in evidence.formats if is_currency(number.unit)}
    if units & {"$", "£"}:
        clues |= {"."} if written == "," or separator == "," else set()
    elif units:
        pass  # money seldom has three decimals, whatever the separator suggests
    elif written == "." and separator in (",", " "):
        clues.add(".")
    elif written == "," and separator == ";" and not like_thousands and not clues:
        clues.add(",")
    return clues.pop() if len(clues) == 1 else None


def _unit(name: str, evidence: MarkEvidence) -> tuple[str, str, list[str]]:
    """The unit that the cells share, the problem if they share none, and notes."""
    is_scaled, has_words = evidence.is_scaled, evidence.column.has_units
    counted = [(n, row) for n, row in evidence.formats if evidence.is_number(n) or n.magnitude]
    units = {n.unit or ("" if is_scaled else n.magnitude): row for n, row in reversed(counted)}
    stored = evidence.column.grid.stored_numbers(evidence.column.index, evidence.rows)
    if stored is not None and not np.isnan(stored).all():
        units[""] = int(evidence.rows[np.isnan(stored).argmin()])
    named = [unit for unit in units if unit]
    magnitudes = {number.magnitude: number.power for number, _ in counted if number.magnitude}
    # Beside 500, 1.2m could be metres or millions; beside 5 kg, 5k is no amount of money.
    is_unclear = any(not (is_scaled and is_currency(unit)) for unit in named) and magnitudes
    if len(named) > 1 or (is_unclear and len(units) > 1):
        one, other = sorted(units[unit] for unit in (named if len(named) > 1 else units))[:2]
        cells = f"{evidence.quote(one)} and {evidence.quote(other)}"
        return (
            "",
            f"Column '{name}' mixes units, with {cells}; write all its values in one unit.",
            [],
        )
    notes = []
    if named == ["%"]:
        rest = ", and numbers without the sign as they stand" if "" in units else ""
        return "%", "", [f"Percentages were read as fractions (5% as 0.05){rest}."]
    if is_scaled:
        first, *others = sorted(magnitudes.items(), key=lambda each: each[1])
        rest = "".join(f", {word} as {10**power:,}" for word, power in others)
        notes.append(f"After a number, {first[0]} was read as {10 ** first[1]:,}{rest}.")
    elif named and has_words:
        notes.append(f"The unit was dropped from cells such as {evidence.quote(units[named[0]])}.")
    return "".join(named), "", notes


def _values(evidence: MarkEvidence, mark: str) -> Floats:
    column, rows = evidence.column, evidence.rows
    stored = column.grid.stored_numbers(column.index, rows)
    values = np.full(len(rows), np.nan) if stored is None else stored
    for shape, at, digits in column.groups(rows):
        if shape.is_infinite:
            values[at] = np.inf
        elif (number := shape.number) and mark in number.decimals and evidence.is_number(number):
            values[at] = _from_digits(
                number, digits, mark, number.power if evidence.is_scaled else 0
            )
    return values


def _from_digits(number: NumberFormat, digits: Digits, mark: str, power: int) -> Floats:
    """Correctly rounded, so that every way to write a number gives the same float."""
    places = number.decimals[mark] + (2 if number.unit == "%" else 0) - power
    mantissa = digits[: number.digits]
    if number.digits <= 15 and not number.exponent_digits:
        whole = whole_numbers(mantissa)  # exact as a float, and so is the power of ten
        sizes: Floats = whole / 10.0 ** max(places, 0) * 10.0 ** max(-places, 0)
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
