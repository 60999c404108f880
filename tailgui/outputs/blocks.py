"""The pieces of a report, which every format can lay out."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

from matplotlib.figure import Figure

from tailcore import Estimate
from tailcore._api import readable
from tailgui.answer.sections import Listing, cell_text
from tailgui.figures import LIGHT
from tailgui.text.styles import for_window

INK, MUTED, RULE, ACCENT = LIGHT.ink, LIGHT.muted, "#d5dae1", LIGHT.palette[0]
ANSWER_FILL, WARNING_FILL, WARNING_EDGE, HEADER_FILL = "#edf5fa", "#fdf4e3", "#c77c00", "#f1f3f6"
PLOT_INCHES = (6.9, 2.65)

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029]")
_LETTERS_ACROSS = 100
_INTERVAL = re.compile(r"(\(\S+) to ")
_NOT_CHARACTERS = re.compile("[\ud800-\udfff\ufffe\uffff]")


class Number(NamedTuple):
    """A number for a spreadsheet, with its text for a page."""

    value: float
    text: str


Cell = str | Number


@dataclass(frozen=True)
class Heading:
    text: str
    level: Literal[1, 2] = 1


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: Literal["body", "note", "lead"] = "body"  # a lead introduces the next block


@dataclass(frozen=True)
class Callout:
    paragraphs: Sequence[str]
    style: Literal["answer", "warning"]


@dataclass(frozen=True)
class Grid:
    """A table. `widths` are in proportion, and the columns in `numeric` are set to the right."""

    header: Sequence[str]  # empty for a list of names and values
    rows: Sequence[Sequence[Cell]]
    widths: Sequence[float]
    numeric: Sequence[int] = ()
    for_sheet: "Grid | None" = None  # what a spreadsheet shows in its place


@dataclass(frozen=True)
class Picture:
    title: str
    caption: str
    figure: Callable[[], Figure]  # drawn only when its turn comes


Block = Heading | Paragraph | Callout | Grid | Picture


class Part(NamedTuple):
    """A worksheet, or a stretch of pages."""

    name: str
    blocks: Sequence[Block]
    new_page: bool = False
    short_name: str = ""  # for a worksheet, whose name has little room


class DataSheet(NamedTuple):
    """Plain rows of numbers, dates and text, which only a workbook holds."""

    name: str
    header: Sequence[str]
    rows: Iterable[Sequence[Any]]
    of: str = ""  # the series, where a workbook has several


# Draws on a figure of the given height in inches, when the figure is asked for.
Painter = Callable[[Callable[[Figure], None], float], Callable[[], Figure]]


class Report(NamedTuple):
    title: str
    subtitle: str
    footer: str
    parts: Sequence[Part]
    sheets: Iterable[DataSheet] = ()


def measured(value: float) -> Number:
    return Number(value, readable(value))


def estimate_cells(estimate: Estimate) -> list[Cell]:
    return [measured(value) for value in (estimate.value, estimate.low, estimate.high)]


def with_unit(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label


def count(value: int) -> Number:
    return Number(value, f"{value:,}")


def grid_of(listing: Listing) -> Grid:
    def grid(header: Sequence[str], rows: Sequence[Sequence[Cell]]) -> Grid:
        columns = [list(map(text_of, cells)) for cells in zip(header, *rows, strict=True)]
        # Where the page is too narrow, long texts wrap, so that no number has to.
        for most in (999, 24, 18, 14):
            widths = [max(_width(text, most) for text in texts) + 3 for texts in columns]
            if sum(widths) <= _LETTERS_ACROSS:
                break
        return Grid(header, rows, widths, range(1, len(header)))

    wide = listing.expanded()
    numbers = [
        [Number(c, cell_text(c)) if isinstance(c, int | float) else cell_text(c) for c in row]
        for row in wide.rows
    ]
    # An interval stays on one line.
    texts = [[_INTERVAL.sub("\\1\xa0to\xa0", c) for c in row] for row in listing.texts()]
    return replace(grid(listing.header, texts), for_sheet=grid(wide.header, numbers))


def _width(text: str, most: int) -> int:
    return max(min(len(text), most), *map(len, text.split(" ")))


def text_of(cell: Cell) -> str:
    """The text for a report: settings by their labels, and no character that it cannot hold."""
    text = for_window(cell if isinstance(cell, str) else cell.text)
    return _NOT_CHARACTERS.sub("\ufffd", _CONTROLS.sub(" ", text))
