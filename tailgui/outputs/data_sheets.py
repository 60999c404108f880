"""What only a workbook has room for: the analysed values, and the numbers behind the plots."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib.dates import ConciseDateFormatter
from matplotlib.figure import Figure

from tailcore._api import tail_rate
from tailgui.answer import Answer
from tailgui.selection import Data
from tailgui.tables.model import Dates, Floats
from tailgui.text.listing import Listing
from tailgui.text.wording import with_unit

# A worksheet has 1,048,576 rows.
_MOST_ROWS = 1_000_000
_CURVE_POINTS = 100
_BEYOND_THE_DATA = 100
CURVE_HEADER = ("Plot", "Curve", "Across", "x", "Up", "y")


def data_sheets(answers: Sequence[Answer]) -> Iterator[tuple[str, Listing]]:
    """Each table, after the name of its series if there are several."""
    if outline := answers[0].outline:
        yield "", outline.data_sheet(answers)
        return
    for answer, name in zip(answers, short_names(answers), strict=True):
        for listing in (_values(answer), _fitted_curve(answer)):
            yield name if len(answers) > 1 else "", listing


def short_names(answers: Sequence[Answer]) -> list[str]:
    """What tells the answers apart: the group, and the column only if there are several."""
    one_column = len({answer.data.series.name for answer in answers}) == 1
    names = []
    for answer in answers:
        group, column = answer.data.selection.group, answer.data.series.name
        names.append(column if group is None else group if one_column else f"{group}, {column}")
    return names


def plotted_rows(title: str, figure: Figure) -> Iterator[Sequence[Any]]:
    """The named lines, point by point. The series itself has a sheet of its own."""
    for axes in figure.axes:
        if isinstance(axes.xaxis.get_major_formatter(), ConciseDateFormatter):
            continue
        across, up = axes.get_xlabel(), axes.get_ylabel()
        for line in axes.lines:
            label = str(line.get_label())
            if line.get_transform() == axes.transData and not label.startswith("_"):
                points = np.asarray(line.get_xydata()).tolist()
                yield from ((title, label, across, x, up, y) for x, y in points)


def _values(answer: Answer) -> Listing:
    sample, display = answer.data.sample, answer.display
    kept = np.sort(np.argsort(sample.values, kind="stable")[-_MOST_ROWS:])
    restated = answer.data.series.restated
    name = ", ".join(["Value", *(each.heading.lower() for each in restated)])
    heading = with_unit(name, display.unit)
    if kept.size < sample.n:
        heading += f": the {kept.size:,} most extreme of {sample.n:,}"
    columns: dict[str, Any] = {"Date": sample.dates, heading: display.factor * sample.values}
    columns["Censored"] = sample.censored
    columns |= _in_the_file(answer.data) if restated else {}
    known = {title: each[kept].tolist() for title, each in columns.items() if each is not None}
    return Listing(list(known), list(zip(*known.values(), strict=True)), title="Values")


def _in_the_file(data: Data) -> dict[str, Any]:
    """The row and the amount that each restated value came from. A running mean has neither."""
    series, sample = data.series, data.sample
    if data.selection.duration is not None:
        return {}
    rows: dict[tuple[Any, float], list[int]] = {}
    for at, key in enumerate(_dated(series.dates, series.values)):
        rows.setdefault(key, []).extend(
            [at] * int(1 if series.counts is None else series.counts[at])
        )
    waiting = {key: iter(each) for key, each in rows.items()}
    found = [next(waiting[key]) for key in _dated(sample.dates, sample.values)]
    first = series.restated[0]
    amounts = first.before[np.isin(first.positions, series.positions)][found]
    return {"Amount in the file": amounts, "Row in the file": series.rows[found]}


def _dated(dates: Dates | None, values: Floats) -> Iterator[tuple[Any, float]]:
    times = [None] * values.size if dates is None else dates.astype("datetime64[s]").tolist()
    return zip(times, values.tolist(), strict=True)


def _fitted_curve(answer: Answer) -> Listing:
    fit, factor = answer.values_fit, answer.display.factor
    commonest = min(tail_rate(fit), 1 - 1 / fit.n)
    chances = np.geomspace(commonest, 1 / (_BEYOND_THE_DATA * fit.n), _CURVE_POINTS)
    value, *limits = (factor * each for each in fit.quantiles(1 - chances))
    rows = np.column_stack([chances, value, *limits[:: 1 if factor > 0 else -1]]).tolist()
    return Listing(
        ["Chance for one observation", "Level", "Low", "High"], rows, title="Fitted curve"
    )
