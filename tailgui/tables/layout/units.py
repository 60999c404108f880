"""Find a column's unit: in a row of units, in its name, or among the details above the data."""

import re

from tailgui.tables.cells.shapes import NUMBER
from tailgui.tables.layout.rows import Rows

_UNIT = re.compile(
    r"[kmc]?[mg][23²³]?|[kmt]?[€$£]|[kmt]?(eur|usd|gbp|chf|dkk|nok|sek|jpy)|cfs|cumecs?|ft|feet|%"
    r"|\w{1,3}\^?[³3]?/\w{1,3}|\w+/second|[km]n|rpm|m\^?[³3]? ?s-1|millions?|thousands?"
    r"|'?000s?|deg ?[cft]?|°[cf]?|[hk]pa|m?bar|sec"
    r"|knots|kts?|mph|nmi|inch(es)?|met(er|re)s|[km]wh?|percent",
    re.I,
)
_FACTOR = re.compile(
    r"(?:[x×*] ?)?(0[.,]0*[1-9]|1/10+|10\^[-−]?\d\d?|10{1,9}|1(?:[,. ]000)+) ?(\D.*)"
)
_FORMAT = re.compile(
    r"[ymd]{2,4}([-/.][ymd]{1,4}){2}( .*)?|\d+[sdn]|[^\w%°€$£]+|units?|utc|gmt", re.I
)
_ENCLOSED = re.compile(r"[(\[](.*)[)\]]|in (.*)", re.I)
_PART_OF_A_DATE = re.compile(r"#?(yr|mo|dy|hr|mn)")
_IN_A_NAME = re.compile(r".*(?:[(\[](?:in )?(.+?)[)\]]| in ((?:\d\S* )?\S+))")
_DETAIL = re.compile(
    r"\b(?:units?(?: of measure)?|einheit|unité|eenheid|unidad|enhet)[ :=|]+"
    r"((?:\d\S{0,9} )?\S{1,12})$",
    re.I | re.M,
)


def is_unit(text: str) -> bool:
    """Whether a cell belongs in a row of units, as a format does too."""
    return _is_known(text) or any(pattern.fullmatch(text) for pattern in (_FORMAT, _ENCLOSED))


def _is_known(text: str) -> bool:
    scaled = _FACTOR.fullmatch(text)
    return bool(_UNIT.fullmatch(text) or (scaled and _UNIT.fullmatch(scaled[2])))


def with_its_factor(unit: str) -> str:
    """After an amount, "0.1 m/s" would read as a second number, so it becomes "× 0.1 m/s"."""
    scaled = _FACTOR.fullmatch(unit)
    return f"× {scaled[1]} {scaled[2].strip()}" if scaled else unit


def is_units(rows: Rows, row: int) -> bool:
    # Where the values have their unit with them, "100 m" is one more value.
    if any(column.has_units and column.kinds[row] == NUMBER for column in rows.typed):
        return False
    cells = [text for column in rows.used if (text := column.text(row))]
    cells = [cell for cell in cells if not _PART_OF_A_DATE.fullmatch(cell)]
    return 2 * sum(map(is_unit, cells)) >= max(len(cells), 1)


def unit_in_cell(text: str) -> str:
    """The unit that a cell of a row of units gives."""
    if enclosed := _ENCLOSED.fullmatch(text):
        text = (enclosed[1] or enclosed[2] or "").strip()
    return "" if _FORMAT.fullmatch(text) or len(text) > 20 else text


def unit_in_name(name: str) -> str:
    found = _IN_A_NAME.fullmatch(name)
    return unit if found and _is_known(unit := found[1] or found[2]) else ""


def unit_in_details(text: str) -> str:
    units = set(_DETAIL.findall(text))
    return units.pop() if len(units) == 1 else ""
