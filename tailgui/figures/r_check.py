"""Our paths, with R's values over them."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from tailbridge import CheckRow
from tailgui.figures.paths import K_LABEL
from tailgui.figures.style import LIGHT, Theme, add_legend, label_axes, log_scale, new_axes

_MARKERS = "osD^v<>p"


def draw_r_check(figure: Figure, rows: Sequence[CheckRow], theme: Theme = LIGHT) -> None:
    """A colour for each method and a marker for each package; a cross where they differ."""
    (axes,) = new_axes(figure, theme)
    log_scale(axes, "x")
    compared = [
        r for r in rows if r.quantity == "gamma" and r.k and r.status in ("agree", "differ")
    ]
    packages = list(dict.fromkeys(row.package for row in compared))
    for index, method in enumerate(dict.fromkeys(row.method for row in compared)):
        mine, colour = [row for row in compared if row.method == method], theme.colour(index)
        ours = sorted({(row.k, row.ours) for row in mine})
        axes.plot(
            *zip(*ours, strict=True), c=colour, ls=theme.dashes(index), label=f"{method}, ours"
        )
        for package in dict.fromkeys(row.package for row in mine):
            axes.plot(
                *zip(*((r.k, r.theirs) for r in mine if r.package == package), strict=True),
                _MARKERS[packages.index(package) % len(_MARKERS)],
                color=colour,
                mfc="none",
                ms=6,
                label=f"{method}, {package}",
            )
    if differing := [(row.k, row.theirs) for row in compared if row.status == "differ"]:
        axes.plot(*zip(*differing, strict=True), "x", color=theme.ink, ms=9, label="Differs")
    label_axes(axes, theme, K_LABEL, "γ")
    add_legend(axes, theme)
