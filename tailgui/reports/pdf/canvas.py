"""Text, boxes and plots on a page, in points from its top left corner."""

import re
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import Rectangle
from matplotlib.textpath import text_to_path

from tailgui.reports.blocks import INK
from tailgui.reports.fonts import drawable

POINTS_PER_INCH = 72
PAGE_WIDTH, PAGE_HEIGHT = 595.28, 841.89

Side = Literal["left", "right"]


class Font(NamedTuple):
    size: float
    colour: str = INK
    bold: bool = False

    @property
    def leading(self) -> float:
        return 1.42 * self.size


class Page:
    def __init__(self) -> None:
        inches = (PAGE_WIDTH / POINTS_PER_INCH, PAGE_HEIGHT / POINTS_PER_INCH)
        self.figure = Figure(inches, dpi=POINTS_PER_INCH)
        self.figure.set_layout_engine("none")

    def text(self, x: float, top: float, text: str, font: Font, side: Side = "left") -> None:
        text, families = drawable(text)
        self.figure.text(
            x / PAGE_WIDTH,
            1 - (top + 1.05 * font.size) / PAGE_HEIGHT,
            text,
            fontproperties=_properties(families, font),
            color=font.colour,
            ha=side,
            parse_math=False,
            usetex=False,
        )

    def box(self, x: float, top: float, width: float, height: float, colour: str) -> None:
        corner = (x / PAGE_WIDTH, 1 - (top + height) / PAGE_HEIGHT)
        self.figure.add_artist(
            Rectangle(corner, width / PAGE_WIDTH, height / PAGE_HEIGHT, color=colour, lw=0)
        )

    def plot(self, x: float, top: float, plot: Figure) -> None:
        self.figure.add_artist(_Inset(plot, x, PAGE_HEIGHT - top))


class _Inset(Artist):
    """A whole figure inside another, at its own size."""

    def __init__(self, plot: Figure, left: float, top: float) -> None:
        super().__init__()
        plot.draw_without_rendering()
        plot.set_layout_engine("none")
        plot.set_dpi(POINTS_PER_INCH)
        width, height = plot.get_size_inches()
        x, y = left / POINTS_PER_INCH, top / POINTS_PER_INCH - height
        plot.bbox_inches.set_points(np.array([[x, y], [x + width, y + height]]))
        self._plot = plot

    def get_children(self) -> list[Artist]:
        return [self._plot]

    def draw(self, renderer: RendererBase) -> None:
        self._plot.draw(renderer)


def wrapped(text: str, font: Font, width: float) -> list[str]:
    """Lines that fit the width. A word that is wider is broken wherever it must be."""
    lines, used = [""], 0.0
    space = text_width("x x", font) - text_width("xx", font)
    for word in re.findall(r"[^ \t\r\n]+", text):
        pieces = [word] if text_width(word, font) <= width else list(word)
        for index, piece in enumerate(pieces):
            gap = " " if lines[-1] and index == 0 else ""
            needed = text_width(piece, font) + space * len(gap)
            if lines[-1] and used + needed > width:
                lines.append(piece)
                used = text_width(piece, font)
            else:
                lines[-1] += gap + piece
                used += needed
    return lines


@lru_cache(maxsize=10_000)
def text_width(text: str, font: Font) -> float:
    """How far the text advances, which is more than its ink: hence the bars around it."""
    text, families = drawable(text)
    whole, bars = (
        text_to_path.get_text_width_height_descent(each, _properties(families, font), False)[0]
        for each in (f"|{text}|", "||")
    )
    return whole - bars


def _properties(families: tuple[str, ...], font: Font) -> FontProperties:
    return FontProperties(
        family=list(families), size=font.size, weight="bold" if font.bold else "normal"
    )
