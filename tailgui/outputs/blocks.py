"""The pieces of a report, which every format can lay out."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from matplotlib.figure import Figure

from tailcore import Estimate
from tailgui.figures import LIGHT
from tailgui.text.folding import folded
from tailgui.text.listing import Cell, Listing
from tailgui.text.styles import for_window

INK, MUTED, RULE, ACCENT = LIGHT.ink, LIGHT.muted, "#d5dae1", LIGHT.palette[0]
ANSWER_FILL, WARNING_FILL, WARNING_EDGE, HEADER_FILL = "#edf5fa", "#fdf4e3", "#c77c00", "#f1f3f6"
PLOT_INCHES = (6.9, 2.65)

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029]")
_LETTERS_ACROSS = 100
_NOT_CHARACTERS = re.compile("[\ud800-\udfff\ufffe\uffff]")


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
class Picture:
    title: str
    caption: str
    figure: Callable[[], Figure]  # drawn only when its turn comes


Block = Heading | Paragraph | Callout | Listing | Picture


class Part(NamedTuple):
    """A worksheet, or a stretch of pages."""

    name: str
    blocks: Sequence[Block]
    new_page: bool = False
    short_name: str = ""  # for a worksheet, whose name has little room


# Draws on a figure of the given height in inches, when the figure is asked for.
Painter = Callable[[Callable[[Figure], None], float], Callable[[], Figure]]


class Report(NamedTuple):
    title: str
    subtitle: str
    footer: str
    parts: Sequence[Part]
    # Tables that only a workbook holds, each after the name of its series if there are several.
    sheets: Iterable[tuple[str, Listing]] = ()
    most_pages: int | None = None


def with_blocks(report: Report, change: Callable[[Block], Iterable[Block]]) -> Report:
    """Each block gives way to what `change` makes of it."""
    parts = [
        part._replace(blocks=[new for block in part.blocks for new in change(block)])
        for part in report.parts
    ]
    return report._replace(parts=parts)


def folded_for_a_page(block: Block) -> list[Block]:
    if not isinstance(block, Listing) or block.across == 1:
        return [block]
    short = folded(replace(block, note=""))
    return [short, Paragraph(short.note, "note")] if short.note else [short]


def page_texts(listing: Listing) -> list[list[str]]:
    """The rows as a page shows them, where an interval stays on one line."""

    def text(cell: Cell) -> str:
        written = text_of(listing.text(cell))
        return written.replace(" to ", "\xa0to\xa0") if isinstance(cell, Estimate) else written

    return [[text(cell) for cell in row] for row in listing.rows]


def page_widths(listing: Listing) -> list[float]:
    """Each column's share of the page."""
    widths = listing.widths or _widths_in_letters(listing)
    return [width / sum(widths) for width in widths]


def _widths_in_letters(listing: Listing) -> list[int]:
    columns = list(zip(*filter(None, [listing.header, *page_texts(listing)]), strict=True))
    # Where the page is too narrow, long texts wrap, so that no number has to.
    for most in (999, 24, 18, 14):
        widths = [max(_width(text, most) for text in texts) + 3 for texts in columns]
        if sum(widths) <= _LETTERS_ACROSS:
            break
    return widths


def _width(text: str, most: int) -> int:
    return max(min(len(text), most), *map(len, text.split(" ")))


def text_of(text: str) -> str:
    """The text for a report: settings by their labels, and no character that it cannot hold."""
    return _NOT_CHARACTERS.sub("\ufffd", _CONTROLS.sub(" ", for_window(text)))
