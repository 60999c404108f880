"""The simulation's plots, and maps of what asymptotic theory expects."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm, LinearSegmentedColormap, ListedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from tailcore import InputError, methods, rules, theory
from tailcore._api import percent
from tailcore.simulation import Curve, Study
from tailgui.answer import curves
from tailgui.figures.drawing.style import FONT_SIZE, LIGHT, Theme, label_axes, log_scale, new_axes
from tailgui.figures.drawing.traces import add_line
from tailgui.settings import Overlay
from tailgui.settings.changes import has_path
from tailgui.text.wording import method_label

MEASURES = {
    "mean": "Mean estimate",
    "bias": "Bias",
    "rmse": "RMSE",
    "mse": "Mean squared error",
    "coverage": "Coverage",
    "length": "Interval length",
}
_MARKERS = dict(zip(["fixed", "auto", *rules()], "o*sD^vPX<>ph", strict=False))
# Up to this many levels each is marked, since a line alone would suggest the ones between.
_FEW_LEVELS = 15
_RATIO_STEPS = (0.25, 0.5, 0.8, 1, 1.25, 2, 4)


def draw_study(
    figure: Figure,
    study: Study,
    theme: Theme = LIGHT,
    *,
    probabilities: Sequence[float | None] | None = None,
    measures: Sequence[str] | None = None,
) -> None:
    """A panel for each measure and target, against k. A rule is a marker at its mean k.

    `probabilities` picks the targets, with None for γ, and `measures` holds keys of `MEASURES`.
    """
    targets = probabilities or list(dict.fromkeys(curve.probability for curve in study.curves))
    shown = measures or ("mean", "rmse", "coverage", "length")[: 4 if study.confidence else 2]
    columns = 2 if len(shown) % 2 == 0 else len(shown)
    panels = iter(new_axes(figure, theme, len(targets) * len(shown) // columns, columns))
    order = list(dict.fromkeys(curve.method for curve in study.curves))
    for probability in targets:
        chosen = [curve for curve in study.curves if curve.probability == probability]
        if not chosen:
            raise InputError(f"The study has no such target as {probability}; simulate it first.")
        for measure in shown:
            axes = next(panels)
            for curve in chosen:
                _add_curve(axes, theme, curve, measure, order.index(curve.method), study.runs)
            _frame(axes, theme, study, chosen, measure)
            target = "γ" if probability is None else f"ln VaR {percent(probability)}"
            label_axes(axes, theme, "k", f"{MEASURES[measure]}, {target}")
    _add_key(figure, theme, _method_handles(theme, order) + _rule_handles(theme, study.curves))


def _values(curve: Curve, measure: str) -> curves.Floats:
    return curve.rmse**2 if measure == "mse" else getattr(curve, measure)


def _add_curve(axes: Axes, theme: Theme, curve: Curve, measure: str, index: int, runs: int) -> None:
    colour, y = theme.colour(index), _values(curve, measure)
    if curve.best is None:
        return
    if curve.rule == "fixed":
        # Beyond where most runs have an estimate, the rest are no fair sample.
        fair = runs - curve.undefined >= (runs - curve.undefined.min()) / 2
        line = curves.Curve(curve.k, np.where(fair, y, np.nan))
        marker = "." if curve.k.size <= _FEW_LEVELS else ""
        add_line(axes, line, colour, ls=theme.dashes(index), marker=marker)
    at = (curve.k[curve.best], y[curve.best])
    style: dict[str, Any] = {**_line(theme, index, curve.rule), "ls": "", "zorder": 3}
    axes.plot(*at, marker=_MARKERS[curve.rule], **style)


def _line(theme: Theme, index: int, rule: str) -> dict[str, Any]:
    colours = {"color": theme.colour(index), "mec": theme.paper, "mew": 0.7}
    return {**colours, "ls": theme.dashes(index), "lw": 1.4, "ms": 11 if rule == "auto" else 5.5}


def _frame(axes: Axes, theme: Theme, study: Study, chosen: list[Curve], measure: str) -> None:
    """Scale to the neighbourhood of the optimal levels, which the ends of a path would dwarf."""
    axes.set_xlim(0, axes.get_xlim()[1])
    best = [(curve, curve.best) for curve in chosen if curve.best is not None]
    sizes = [float(_values(c, "length" if measure == "length" else "rmse")[at]) for c, at in best]
    sizes = [size for size in sizes if size > 0] or [1.0]
    reach = max(2.5 * float(np.median(sizes)), 1.3 * max(sizes))
    if measure in ("rmse", "mse", "length"):
        axes.set_ylim(0, reach**2 if measure == "mse" else reach)
        return
    ideal = {"mean": chosen[0].true, "bias": 0.0, "coverage": study.confidence or 1.0}[measure]
    axes.axhline(ideal, color=theme.ink, lw=0.9, ls="dashed", zorder=1.5)
    low, high = axes.dataLim.intervaly + np.array([-0.1, 0.1]) * reach
    around = (max(low, ideal - reach), min(high, ideal + reach))
    axes.set_ylim((-0.03, 1.03) if measure == "coverage" else around)


def draw_efficiencies(figure: Figure, studies: Sequence[Study], theme: Theme = LIGHT) -> None:
    """The REFF for γ against n, with two standard errors either side: a panel for each parent."""
    parents = list(dict.fromkeys(study.parent.label for study in studies))
    every = [curve for study in studies for curve in study.curves if curve.probability is None]
    order = list(dict.fromkeys(curve.method for curve in every))
    columns = min(len(parents), 2)
    panels = new_axes(figure, theme, -(-len(parents) // columns), columns)
    for axes in panels[len(parents) :]:
        axes.remove()
    for axes, parent in zip(panels, parents, strict=False):
        points: dict[tuple[str, str], list[tuple[int, float, float]]] = {}
        for study in (study for study in studies if study.parent.label == parent):
            for c in (curve for curve in study.curves if curve.probability is None):
                points.setdefault((c.method, c.rule), []).append((study.n, c.reff, 2 * c.reff_se))
        for (method, rule), rows in points.items():
            index, (n, reff, error) = order.index(method), np.array(sorted(rows)).T
            axes.plot(n, reff, marker=_MARKERS[rule], **_line(theme, index, rule))
            axes.vlines(n, reff - error, reff + error, color=theme.colour(index), lw=1)
        log_scale(axes, "x")
        axes.set_title(parent, loc="left", color=theme.ink, fontsize=FONT_SIZE)
        label_axes(axes, theme, "n", "REFF: above 1 beats the first method")
    _add_key(figure, theme, _method_handles(theme, order) + _rule_handles(theme, every))


def draw_best_methods(
    figure: Figure,
    theme: Theme = LIGHT,
    *,
    among: Sequence[str] = ("hill", "moment", "mixed_moment", "port_ml", "port_mp"),
) -> None:
    """The method with the least asymptotic error at its optimal level, over γ and ρ."""
    (axes,) = new_axes(figure, theme)
    steps = np.arange(1, 41) / 20
    best = [[among.index(theory.best_method(g, -r, among)) for g in steps] for r in steps]
    colours = [theme.colour(index) for index in range(len(among))]
    axes.pcolormesh(steps, -steps, best, cmap=ListedColormap(colours), vmin=0, vmax=len(among))
    label_axes(axes, theme, "γ", "ρ")
    labels = [method_label(name) for name in among]
    _add_key(figure, theme, [Patch(color=c, label=x) for c, x in zip(colours, labels, strict=True)])


def draw_areff(
    figure: Figure, theme: Theme = LIGHT, *, first: str = "port_mp", second: str = "port_ml"
) -> None:
    """The first method's asymptotic efficiency against the second's, over γ and ρ."""
    steps = np.arange(1, 41) / 20
    ratios = [[theory.areff(first, second, g, -r) for g in steps] for r in steps]
    (axes,) = new_axes(figure, theme)
    label = f"AREFF of {methods()[first].label}\nagainst {methods()[second].label}"
    _add_ratios(figure, axes, theme, (steps, -steps), ratios, label)
    label_axes(axes, theme, "γ", "ρ")


def draw_jackknife_gains(figure: Figure, theme: Theme = LIGHT) -> None:
    """What a CH(k/2) + (1 - a) CH(k) gains over corrected Hill, CH, in bias and in efficiency."""
    weights, rhos = np.linspace(1, 6, 201), np.linspace(-2, -0.05, 157)
    gains = {"Bias reduction": theory.abr_a, "AREFF": theory.areff_a}
    for axes, (label, gain) in zip(new_axes(figure, theme, columns=2), gains.items(), strict=True):
        ratios = [[gain(a, rho) for a in weights] for rho in rhos]
        _add_ratios(figure, axes, theme, (weights, rhos), ratios, label)
        label_axes(axes, theme, "a, the weight of the level k/2", "ρ")


def _add_ratios(
    figure: Figure,
    axes: Axes,
    theme: Theme,
    grid: tuple[curves.Floats, curves.Floats],
    ratios: list[list[float]],
    label: str,
) -> None:
    colours = LinearSegmentedColormap.from_list("", [theme.colour(1), theme.paper, theme.colour(0)])
    norm = BoundaryNorm(_RATIO_STEPS, colours.N, extend="both")
    mesh = axes.pcolormesh(*grid, np.minimum(ratios, 1e9), cmap=colours, norm=norm, rasterized=True)
    bar = figure.colorbar(mesh, ax=axes, format="%g")
    bar.set_label(label, color=theme.ink, fontsize=FONT_SIZE)
    bar.ax.tick_params(colors=theme.muted, labelsize=FONT_SIZE - 0.5)
    bar.ax.spines[:].set_visible(False)


def _method_handles(theme: Theme, texts: list[str]) -> list[Artist]:
    handles: list[Artist] = []
    for index, text in enumerate(texts):
        name, _, listing = text.partition(":")
        options = dict(pair.split("=", 1) for pair in listing.split(",") if pair)
        label = curves.overlay_label(Overlay(name, options)) if options else method_label(name)
        rule = "" if has_path(name) else "auto"  # a method without a path chooses its own k
        style = _line(theme, index, rule)
        handles.append(Line2D([], [], marker=_MARKERS.get(rule, ""), label=label, **style))
    return handles


def _rule_handles(theme: Theme, shown: Sequence[Curve]) -> list[Artist]:
    labels = {name: f"{rule.label} rule" for name, rule in rules().items()}
    labels["fixed"] = "At the optimal k"
    return [
        Line2D([], [], color=theme.muted, marker=_MARKERS[rule], ms=5, ls="", label=labels[rule])
        for rule in dict.fromkeys(curve.rule for curve in shown if curve.rule in labels)
    ]


def _add_key(figure: Figure, theme: Theme, handles: list[Artist]) -> None:
    """One legend above all the panels, in as many columns as fit."""
    longest = max(len(str(handle.get_label())) for handle in handles)
    inches_per_column = 0.45 + 0.062 * longest
    figure.legend(
        handles=handles,
        loc="outside upper left",
        ncols=max(int(figure.get_figwidth() / inches_per_column), 1),
        frameon=False,
        fontsize=FONT_SIZE - 0.5,
        labelcolor=theme.ink,
        columnspacing=1.4,
        handlelength=1.5,
    )
