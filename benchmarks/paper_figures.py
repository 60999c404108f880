"""Redraw the papers' figures, and print the numbers that docs/papers.md quotes.

    python benchmarks/paper_figures.py [FOLDER]

That page says which paper each letter stands for.
"""

import argparse
import io
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from PIL import Image
from timing import print_table

import tailcore
from tailcore import theory
from tailcore.simulation import Study, parent, simulate
from tailgui.figures import simulation as plots
from tailgui.figures.drawing.style import LIGHT, add_legend, label_axes, new_axes
from tailgui.selection import prepare
from tailgui.settings import example_settings
from tailgui.tables import EXAMPLES, read_table

Drawings = Iterator[tuple[str, Figure]]
JACKKNIVES = ("hill_jackknife", "corrected_jackknife")
D_METHODS = (
    "hill",
    *(f"{name}:tau=0" for name in ("corrected_hill", *JACKKNIVES)),
    *(f"refined_{name}:tau=0" for name in JACKKNIVES),
)


def blank(width: float = 8.6, height: float = 3.7) -> Figure:
    return Figure(figsize=(width, height), dpi=100)


def report(name: str, studies: Sequence[Study]) -> None:
    print(f"\n{name}: {studies[0].parent.label}, {studies[0].runs:,} runs\n")
    header = ("n", "method", "k", "bias", "rmse", "reff", "reff_se", "undefined")
    rows = [[row[column] for column in header] for study in studies for row in study.summary()]
    print_table(header, ([f"{x:.4f}" if isinstance(x, float) else x for x in row] for row in rows))


def against_k(
    name: str,
    text: str,
    n: int,
    runs: int,
    methods: Sequence[str],
    error: str = "mse",
    step: int = 1,
) -> tuple[str, Figure]:
    study = simulate(text, n, runs, methods=methods, k=range(step, n, step), confidence=None)
    report(name, [study])
    figure = blank()
    plots.draw_study(figure, study, measures=("mean", error))
    return name, figure


def third_order_comparison() -> Drawings:
    for number, text in enumerate(("frechet:1", "gp:1", "gp:0.5", "gp:2"), 1):
        tuning = f"tau={int(parent(text).rho < -1)},k1=log_log"
        estimated = ("corrected_hill", "weighted_hill", "moment_jackknife")
        methods = [
            "hill",
            *(f"{m}:{tuning}" for m in estimated),
            "weighted_hill:rho=true,beta=true",
        ]
        yield against_k(f"a{number}", text, 1000, 5000, methods)


def two_likelihoods() -> Drawings:
    figure = blank(6, 4)
    plots.draw_areff(figure)
    yield "b1", figure
    methods = ["hill", "weighted_hill:k1=power_0.995", "port_ml", "port_mp:k1=power_0.995"]
    for number, gamma in enumerate((1.5, 0.1, 0.5), 2):
        yield against_k(f"b{number}", f"burr:{gamma},-0.5", 1000, 1000, methods, step=10)
    figure = blank(6, 4.4)
    plots.draw_best_methods(figure)
    yield "b-best", figure


def lines(axes: Axes, x: str, y: str, curves: dict[str, tuple], level: float, top: float) -> None:
    """Curves from 0 to `top`, with a dashed line at `level`."""
    for index, (label, points) in enumerate(curves.items()):
        axes.plot(*points, color=LIGHT.colour(index), lw=1.3, label=label)
    axes.axhline(level, color=LIGHT.ink, lw=0.9, ls="dashed")
    axes.set_ylim(sorted((0, top)))
    axes.margins(x=0)
    label_axes(axes, LIGHT, x, y)
    add_legend(axes, LIGHT)


def high_quantiles() -> Drawings:
    example = EXAMPLES["eur_gbp"]
    losses = prepare(read_table(example.path), example_settings(example)).sample
    tuning = {"tau": 0, "k1": "power_0.995"}
    paths = {
        "Hill": tailcore.path(losses, "hill"),
        "Corrected": tailcore.path(losses, "corrected_hill", quantile_method="spacing", **tuning),
    }
    rhos = {f"τ = {tau}": tailcore.second_order_path(losses, tau=tau)[:2] for tau in (0, 1)}
    gammas = {name: (path.k, path.gamma) for name, path in paths.items()}
    risks = {name: (path.k, path.quantile(0.999).value) for name, path in paths.items()}
    second = tailcore.second_order(losses, **tuning)
    gamma, risk = (
        np.median(y[(k >= 24) & (k <= 120)]) for k, y in (gammas["Corrected"], risks["Corrected"])
    )
    figure = blank(9.6, 3.3)
    left, middle, right = new_axes(figure, LIGHT, columns=3)
    lines(left, "k", "ρ", rhos, second.rho, -4)
    lines(middle, "k", "γ", gammas, gamma, 0.8)
    lines(right, "k", "Value at Risk 99.9%", risks, risk, 0.06)
    plug_in = tailcore.fit(losses, "hill", k="plug_in", **tuning).k
    print(f"\nc1: {losses}, {second}, plug-in k = {plug_in}, H(24) = {paths['Hill'].gamma[23]:.4f}")
    print(f"medians over k = 24..120: γ = {gamma:.4f}, Value at Risk = {risk:.4f}")
    yield "c1", figure


def generalized_jackknife() -> Drawings:
    figure = blank(8.6, 3.4)
    plots.draw_jackknife_gains(figure)
    yield "d1-2", figure
    studies = []
    for number, text in enumerate(("ev:0.5", "frechet:1"), 3):
        yield against_k(f"d{number}", text, 1000, 5000, D_METHODS, "rmse")
        sized = [
            simulate(text, n, 100_000, replicates=20, methods=D_METHODS, confidence=None)
            for n in (100, 200, 500, 1000, 2000)
        ]
        report("d5", sized)
        studies += sized
    figure = blank(height=4)
    plots.draw_efficiencies(figure, studies)
    yield "d5", figure


def location_invariant() -> Drawings:
    sample = parent("frechet:1").sample(3000)
    paths = {
        f"α = {alpha:g}": tailcore.path(sample, "invariant_caeiro_gomes", alpha=alpha)
        for alpha in (1, 1.9, 3)
    }
    figure = blank(6, 3.4)
    curves = {label: (path.k, path.gamma) for label, path in paths.items()}
    lines(new_axes(figure, LIGHT)[0], "k0", "γ", curves, 1, 2)
    yield "e1", figure

    # Subtracting a value gives the excesses ρ = -γ.
    alphas = np.linspace(1, 4, 1201)
    curves = {}
    for gamma in (0.5, 1, 2):
        pair = ("invariant_caeiro_gomes", "invariant_hill", gamma, -gamma)
        areff = np.array([theory.areff(*pair, first_options={"alpha": a}) for a in alphas])
        curves[f"γ = {gamma:g}"] = (alphas, areff)
        crossings = alphas[1:][np.diff(areff > 1)].round(2)
        print(f"\ne2: γ = {gamma}, α0 = {theory.alpha_0(gamma):.2f}, AREFF = 1 at α = {crossings}")
    figure = blank(6, 3.4)
    lines(new_axes(figure, LIGHT)[0], "α", "AREFF against invariant Hill", curves, 1, 2.5)
    yield "e2", figure

    for number, text in enumerate(("burr:0.5,-1", "pareto:2"), 3):
        powers = (1, round(theory.alpha_0(parent(text).gamma), 2))
        methods = ["invariant_hill", *(f"invariant_caeiro_gomes:alpha={a}" for a in powers)]
        yield against_k(f"e{number}", text, 1500, 2000, methods)


PAPERS = {
    "a": third_order_comparison,
    "b": two_likelihoods,
    "c": high_quantiles,
    "d": generalized_jackknife,
    "e": location_invariant,
}


def save(figure: Figure, path: Path) -> None:
    """With a palette, which makes the file a third of the size."""
    full = io.BytesIO()
    figure.savefig(full, format="png")
    picture = Image.open(full).convert("RGB")
    picture.quantize(128, Image.Quantize.MAXCOVERAGE, kmeans=2).save(path, optimize=True)


def main() -> None:
    parser = argparse.ArgumentParser(description="Redraw the papers' figures.")
    usual = Path(__file__).parents[1] / "docs" / "images" / "papers"
    parser.add_argument("folder", nargs="?", type=Path, default=usual)
    parser.add_argument("--paper", choices=PAPERS, action="append", help="all by default")
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    for letter in arguments.paper or PAPERS:
        for name, figure in PAPERS[letter]():
            save(figure, arguments.folder / f"{name}.png")


if __name__ == "__main__":
    main()
