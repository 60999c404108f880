"""A figure as pixels, with the geometry that zooming and hovering need.

A picture is made from nothing but its arguments, so any thread can make one.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.dates import ConciseDateFormatter
from matplotlib.figure import Figure

from tailcore import InputError
from tailcore._api import readable
from tailgui.answer.curves import Floats
from tailgui.figures.drawing.style import LIGHT, Theme
from tailgui.figures.paths import K_LABEL, K_MARK
from tailgui.figures.pdf_fonts import pdf_fonts
from tailgui.saving import atomic_write
from tailgui.tables.model import date_text

Drawing = Callable[[Figure, Theme], object]
Range = tuple[float, float]
Zoom = Mapping[int, tuple[Range, Range]]  # the x and y limits by the number of the axes

FORMATS = ("png", "svg", "pdf")
_DPI = 100
_REACH = 24  # pixels within which the pointer is at a point
_DEEPEST_ZOOM = 1e-7


@dataclass(frozen=True)
class Scale:
    """One axis: its values `low` and `high` lie at the pixels `start` and `stop`."""

    low: float
    high: float
    start: float
    stop: float
    log: bool
    dated: bool
    label: str

    def pixel(self, value: Any) -> Any:
        low, high, at = (self._linear(each) for each in (self.low, self.high, value))
        return self.start + (at - low) / (high - low) * (self.stop - self.start)

    def value(self, pixel: float) -> float:
        low, high = self._linear(self.low), self._linear(self.high)
        at = low + (pixel - self.start) / (self.stop - self.start) * (high - low)
        return float(np.exp(np.clip(at, -700, 700)) if self.log else at)

    def between(self, one: float, other: float) -> Range:
        """The limits that show these two pixels at the ends; the present ones if none can."""
        first, last = sorted((one, other), reverse=self.start > self.stop)
        low, high = self.value(first), self.value(last)
        if self.dated:
            usable = high - low > 1e-3 and low > -700_000 and high < 2_900_000
        else:
            usable = _DEEPEST_ZOOM * max(abs(low), abs(high)) < abs(high - low) < 1e300
        return (low, high) if usable else (self.low, self.high)

    def text(self, value: float) -> str:
        if self.dated:
            return date_text(np.datetime64(round(value * 86_400), "s"))
        shown = f"{value:,.0f}" if value.is_integer() and abs(value) < 1e13 else readable(value)
        return f"{'k' if self.label == K_LABEL else self.label or 'Value'}: {shown}"

    def _linear(self, value: Any) -> Any:
        return np.log(np.maximum(value, 1e-305)) if self.log else value


class Trace(NamedTuple):
    label: str
    x: Floats
    y: Floats


class Spot(NamedTuple):
    x: float
    y: float
    text: str


@dataclass(frozen=True)
class Frame:
    """One pair of axes, in pixels from the top left of the picture."""

    x: Scale
    y: Scale
    traces: tuple[Trace, ...]
    names_rows: bool  # whether the y axis only counts the rows

    def contains(self, x: float, y: float) -> bool:
        return self.x.start <= x <= self.x.stop and self.y.stop <= y <= self.y.start

    def showing(self, x: Range, y: Range) -> "Frame":
        return replace(
            self, x=replace(self.x, low=x[0], high=x[1]), y=replace(self.y, low=y[0], high=y[1])
        )

    def nearest(self, x: float, y: float) -> Spot | None:
        """The drawn point nearest to the pointer, or else the pointer's own coordinates."""
        best, spot = float(_REACH), None
        for label, xs, ys in self.traces:
            across, down = self.x.pixel(xs), self.y.pixel(ys)
            distances = np.hypot(across - x, down - y)
            if distances[at := int(np.argmin(distances))] <= best:
                best = distances[at]
                spot = Spot(across[at], down[at], f"{label}\n{self._text(xs[at], ys[at])}")
        if spot is None and not self.traces:
            return Spot(x, y, self._text(self.x.value(x), self.y.value(y)))
        return spot

    def _text(self, x: float, y: float) -> str:
        return self.x.text(float(x)) + ("" if self.names_rows else f"\n{self.y.text(float(y))}")


class Picture(NamedTuple):
    pixels: np.typing.NDArray[np.uint8]  # rows of RGBA
    ratio: float  # device pixels to a pixel of the frames
    frames: tuple[Frame, ...]


def render(figure: Figure) -> Picture:
    """Draw to pixels, without the mark of the chosen k, which the window moves by itself."""
    ratio = figure.dpi / _DPI
    for axes in figure.axes:
        for line in axes.lines:
            if line.get_gid() == K_MARK:
                line.set_visible(False)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()  # type: ignore[no-untyped-call]
    pixels = np.array(canvas.buffer_rgba())  # type: ignore[no-untyped-call]
    frames = tuple(_frame(axes, ratio, len(pixels)) for axes in figure.axes)
    return Picture(pixels, ratio, frames)


def save(path: Path, drawing: Drawing, size: tuple[int, int], zoom: Zoom) -> None:
    """Save a plot to a file, in the light theme that documents have."""
    kind = path.suffix.lower().removeprefix(".")
    if kind not in FORMATS:
        raise InputError(f"A plot cannot be saved as {path.name}; use .png, .svg or .pdf.")
    figure = drawn(drawing, LIGHT, (max(size[0], 640), max(size[1], 360)), 1, zoom)
    with pdf_fonts(truetype=False), atomic_write(path) as stream:
        figure.savefig(stream, format=kind, dpi=3 * _DPI)


def drawn(
    drawing: Drawing, theme: Theme, size: tuple[int, int], ratio: float, zoom: Zoom
) -> Figure:
    figure = Figure((size[0] / _DPI, size[1] / _DPI), dpi=_DPI * ratio)
    drawing(figure, theme)
    for index, axes in enumerate(figure.axes):
        if index in zoom:
            axes.set_xlim(zoom[index][0])
            axes.set_ylim(zoom[index][1])
    return figure


def _frame(axes: Axes, ratio: float, height: int) -> Frame:
    def scale(axis: Axis, start: float, stop: float) -> Scale:
        low, high = map(float, axis.get_view_interval())
        dated = isinstance(axis.get_major_formatter(), ConciseDateFormatter)
        log, label = axis.get_scale() == "log", axis.get_label_text()
        return Scale(low, high, float(start / ratio), float(stop / ratio), log, dated, label)

    traces = []
    for line in axes.lines:
        points, label = np.asarray(line.get_xydata()), str(line.get_label())
        points = points[np.isfinite(points).all(axis=1)]
        if points.size and line.get_transform() == axes.transData and label[:6] != "_child":
            traces.append(Trace(label, points[:, 0], points[:, 1]))
    box = axes.bbox
    x, y = scale(axes.xaxis, box.x0, box.x1), scale(axes.yaxis, height - box.y0, height - box.y1)
    return Frame(x, y, tuple(traces), bool(axes.yaxis_inverted()))
