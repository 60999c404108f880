"""Colours, axes, labels and legends. Nothing here touches matplotlib's global settings."""

import textwrap
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from tailgui.answer import Answer
from tailgui.figures.drawing.ticks import set_ticks
from tailgui.selection import Data
from tailgui.tables.model import shortened
from tailgui.text.display import Display
from tailgui.text.wording import with_unit

FONT_SIZE = 9
_TICK_SIZE = FONT_SIZE - 0.5
_LEGEND_SHARE = 0.28  # of the height, at most
_DASHES = ("solid", "dashed", "dotted", "dashdot")


@dataclass(frozen=True)
class Theme:
    paper: str
    ink: str
    muted: str
    grid: str
    palette: tuple[str, ...]

    def colour(self, index: int) -> str:
        return self.palette[index % len(self.palette)]

    def dashes(self, index: int) -> str:
        """Tells apart the lines that share a colour."""
        return _DASHES[index // len(self.palette) % len(_DASHES)]


OF_EVERY_VALUE = "This plot and its k count every value. The headline comes from the peaks alone."


class Plot(NamedTuple):
    title: str
    caption: str
    draw: Callable[..., None]  # takes a Figure, an Answer, a Theme and any keywords of its own
    height: float = 1.0  # in a report, as a multiple of the usual one
    of_every_value: bool = False  # whether it draws the whole series, whatever the headline counts

    def caption_for(self, answer: Answer | None) -> str:
        if self.of_every_value and answer is not None and answer.fit is not answer.values_fit:
            return f"{self.caption} {OF_EVERY_VALUE}"
        return self.caption


# Okabe and Ito's colours, which stay distinct with every common colour blindness.
LIGHT = Theme(
    "#ffffff",
    "#1c2430",
    "#5b6675",
    "#e6e9ee",
    ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"),
)
DARK = Theme(
    "#1e232b",
    "#e8ecf1",
    "#a3adbb",
    "#313945",
    ("#56b4e9", "#e69f00", "#2fbf95", "#cc79a7", "#f0e442", "#d55e00"),
)


def new_axes(figure: Figure, theme: Theme, rows: int = 1, columns: int = 1) -> list[Axes]:
    """Clear the figure and give it styled axes, row by row."""
    figure.clear()
    figure.set_facecolor(theme.paper)
    figure.set_layout_engine("constrained", w_pad=0.08, h_pad=0.06)
    made = list(figure.subplots(rows, columns, squeeze=False).flat)
    for axes in made:
        axes.set_facecolor(theme.paper)
        axes.set_axisbelow(True)
        axes.grid(color=theme.grid, linewidth=0.8)
        axes.spines[["top", "right"]].set_visible(False)
        axes.spines[["left", "bottom"]].set_color(theme.muted)
        axes.tick_params(which="both", colors=theme.muted, labelsize=_TICK_SIZE)
        for axis in (axes.xaxis, axes.yaxis):
            set_ticks(axis, _TICK_SIZE)
    return made


def label_axes(axes: Axes, theme: Theme, x: str, y: str) -> None:
    """A dollar sign in a column's name stays one. On a low figure the unit gets its own line."""
    if len(y) * FONT_SIZE * 0.0075 > axes.figure.bbox.height / axes.figure.dpi - 0.5:
        y = "\n(".join(y.rsplit(" (", 1))
    axes.set_xlabel(x, color=theme.ink, fontsize=FONT_SIZE, parse_math=False)
    axes.set_ylabel(y, color=theme.ink, fontsize=FONT_SIZE, parse_math=False)


def log_scale(axes: Axes, which: Literal["x", "y"]) -> None:
    (axes.set_xscale if which == "x" else axes.set_yscale)("log")
    set_ticks(axes.xaxis if which == "x" else axes.yaxis, _TICK_SIZE)


def year_ticks(axes: Axes) -> None:
    """Whole years along the x axis, without the separator that thousands have elsewhere."""
    axes.xaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))
    axes.xaxis.set_major_formatter("{x:.0f}")


def add_legend(axes: Axes, theme: Theme) -> None:
    """Above the axes, where it hides nothing, in as many columns as fit."""
    handles, labels = axes.get_legend_handles_labels()
    if not handles:
        return
    width, height = np.divide(axes.figure.bbox.size, axes.figure.dpi)
    for size, letters in ((FONT_SIZE - 0.5, 66), (FONT_SIZE - 2, 34), (FONT_SIZE - 2, 24)):
        names = [shortened(label, letters) for label in labels]
        inches = size * np.array([0.05 + 0.0075 * len(name) for name in names])
        columns = len(names)
        while columns > 1 and sum(map(max, np.array_split(inches, columns))) > width - 0.9:
            columns -= 1
        most = columns * max(int(_LEGEND_SHARE * height / (0.021 * size)), 2)
        if len(names) <= most:
            break
    else:
        handles = [*handles[: most - 1], Line2D([], [], ls="none")]
        names = [*names[: most - 1], f"and {len(names) - most + 1} more"]
    legend = axes.legend(
        handles,
        names,
        loc="lower left",
        bbox_to_anchor=(0, 1),
        ncols=columns,
        frameon=False,
        fontsize=size,
        labelcolor=theme.ink,
        borderaxespad=0.1,
        borderpad=0.2,
        columnspacing=1.4,
        handlelength=1.5,
        handletextpad=0.5,
    )
    for text in legend.get_texts():
        text.set_parse_math(False)


def add_remarks(axes: Axes, theme: Theme, remarks: list[str]) -> None:
    """Say what could not be drawn, and why."""
    if remarks:
        axes.text(
            0.02,
            0.03,
            "\n".join(textwrap.fill(remark, 70) for remark in remarks[:3]),
            transform=axes.transAxes,
            fontsize=FONT_SIZE - 0.5,
            color=theme.ink,
            parse_math=False,
            in_layout=False,
            bbox={"facecolor": theme.paper, "edgecolor": theme.grid, "alpha": 0.92},
        )


def value_label(data: Data, display: Display | None = None) -> str:
    """The name of what is analysed, short enough for an axis. Without `display`, as in the core."""
    name, selection = shortened(data.series.name, 28), data.selection
    unit = shortened(display.unit, 12) if display else ""
    if restated := data.series.restated:
        name += f", {restated[-1].heading.lower()}"
    if selection.duration is not None:
        name += f", {selection.duration:g}-day {selection.duration_as}"
    if kind := selection.return_kind:
        name = f"{name}, {kind.axis_name(selection.side)}"
    elif selection.side.is_turned and not (display and display.is_low):
        name += f", {selection.side.adjective}"
    return name if unit in name else with_unit(name, unit)
