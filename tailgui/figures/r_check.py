"""Our paths, with R's values over them."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from tailbridge import CheckRow
from tailgui.figures.drawing.style import LIGHT, Theme, add_legend, label_axes, log_scale, new_axes
from tailgui.figures.paths import K_LABEL
from tailgui.text.wording import method_label

_MARKERS = "osD^v<>p"


def draw_r_check(figure: Figure, rows: Sequence[CheckRow], theme: Theme = LIGHT) -> None:
    """One method's path, a marker for each source in R, and a cross where they differ.

    The method is one that differs, or else the answer's, or else the first.
    """
    (axes,) = new_axes(figure, theme)
    log_scale(axes, "x")
    own = {row.method for row in rows if row.figure}
    compared = (row for row in rows if row.checked_by != "nothing")
    paths = [row for row in compared if row.quantity == "gamma" and not row.figure]
    method = max(paths, key=lambda row: (row.status == "differ", row.method in own)).method
    mine = [row for row in paths if row.method == method]
    ours = sorted({(row.k, row.ours) for row in mine})
    axes.plot(*zip(*ours, strict=True), c=theme.ink, label=method_label(method))
    for index, against in enumerate(dict.fromkeys(row.against for row in mine)):
        theirs = [row for row in mine if row.against == against]
        axes.plot(
            *zip(*((row.k, row.theirs) for row in theirs), strict=True),
            _MARKERS[index % len(_MARKERS)],
            color=theme.colour(index),
            mfc="none",
            ms=6,
            label=against.removesuffix(f" {theirs[0].version}"),
        )
    if differing := [(row.k, row.theirs) for row in mine if row.status == "differ"]:
        axes.plot(*zip(*differing, strict=True), "x", color=theme.ink, ms=9, label="Differs")
    label_axes(axes, theme, K_LABEL, "γ")
    add_legend(axes, theme)
