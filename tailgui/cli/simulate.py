"""`tailgui simulate`."""

import argparse
import csv
import io
import sys
from collections.abc import Sequence
from contextlib import nullcontext, suppress
from pathlib import Path
from typing import TextIO

from tailcore import InputError
from tailcore.simulation import Cancelled, Study, families, parent, simulate
from tailgui.cli.cluster import cluster
from tailgui.cli.parser import integer, number
from tailgui.saving import atomic_write, checked_destination
from tailgui.text.styles import for_terminal

_FIGURE_KINDS = (".png", ".pdf", ".svg")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "parents:\n" + "\n".join(
        f"  {family.example:<14}{family.label}: {', '.join(p.name for p in family.parameters)}"
        for family in families().values()
    )
    design = parser.add_argument_group(
        "design (--parent, --n, --method, --k and --quantile can be repeated)"
    )
    design.add_argument("--parent", action="append", metavar="TEXT", help="frechet:0.5 by default")
    design.add_argument(
        "--n", type=integer, action="append", help="the sample size; 1000 by default"
    )
    design.add_argument("--runs", type=integer, default=1000, help="1000 by default")
    design.add_argument(
        "--method",
        action="append",
        metavar="TEXT",
        help="auto or a name, with options as in corrected_hill:tau=0 or "
        "weighted_hill:rho=true,beta=true; hill and corrected_hill by default",
    )
    design.add_argument(
        "--k",
        action="append",
        help="a level, a grid such as 10:500:10, a rule, or all, the default",
    )
    design.add_argument(
        "--quantile", type=number, action="append", metavar="Q", help="measure it beside γ"
    )
    design.add_argument("--confidence", type=number, default=0.95, metavar="LEVEL")
    design.add_argument("--no-intervals", action="store_true", help="leave them out, to save time")
    design.add_argument(
        "--replicates", type=integer, help="groups of runs for REFF's standard error; 10 by default"
    )
    design.add_argument("--seed", type=integer, default=0)
    output = parser.add_argument_group("output")
    output.add_argument("--output", metavar="OUT.csv", help="standard output by default")
    output.add_argument("--summary", action="store_true", help="only the optimal k and the rules")
    output.add_argument("--figure", metavar="OUT", help="also draw a .png, .pdf or .svg")
    output.add_argument("--quiet", action="store_true", help="show no progress")
    where = parser.add_argument_group("workers").add_mutually_exclusive_group()
    where.add_argument("--workers", type=integer, help="processes; by default one for each core")
    where.add_argument("--scheduler", metavar="ADDRESS", help="use this Dask cluster")


def run(arguments: argparse.Namespace) -> int:
    _check_destinations(arguments.output, arguments.figure)
    studies = _studies(arguments)
    for study in studies:
        for note in study.notes:
            print(f"Note: {study.parent}, n = {study.n}: {for_terminal(note)}", file=sys.stderr)
    if arguments.output is None:
        _write_rows(sys.stdout, studies, arguments.summary)
    else:
        with atomic_write(arguments.output) as stream:
            text = io.TextIOWrapper(stream, "utf-8", newline="")
            _write_rows(text, studies, arguments.summary)
            text.detach()
        print("\n\n".join(str(study).partition("\nNote: ")[0] for study in studies))
    if arguments.figure is not None:
        _save_figure(arguments.figure, studies)
    return 0


def _check_destinations(output: str | None, figure: str | None) -> None:
    """Before the work, which a mistyped name would otherwise waste."""
    if figure is not None and Path(figure).suffix.lower() not in _FIGURE_KINDS:
        raise InputError(f"A figure is a {' or '.join(_FIGURE_KINDS)} file; rename {figure}.")
    targets = [checked_destination(path) for path in (output, figure) if path is not None]
    if len(set(targets)) < len(targets):
        raise InputError("--output and --figure name the same file; give each its own.")


def _studies(arguments: argparse.Namespace) -> list[Study]:
    from tqdm import tqdm

    parents = dict.fromkeys(str(parent(text)) for text in arguments.parent or ["frechet:0.5"])
    settings = [(each, n) for each in parents for n in dict.fromkeys(arguments.n or [1000])]
    design = {
        "runs": arguments.runs,
        "methods": arguments.method or ("hill", "corrected_hill"),
        "k": arguments.k or "all",
        "quantiles": arguments.quantile or (),
        "confidence": None if arguments.no_intervals else arguments.confidence,
        "replicates": arguments.replicates,
        "seed": arguments.seed,
    }
    for setting in settings:
        # A study that is cancelled at once only checks its design, and the last may be the bad one.
        with suppress(Cancelled):
            simulate(*setting, **design, workers=arguments.workers, cancelled=lambda: True)
    local = nullcontext((None, arguments.workers))
    studies: list[Study] = []
    with (
        local if arguments.scheduler is None else cluster(arguments.scheduler) as (executor, size),
        tqdm(
            total=arguments.runs * len(settings),
            unit=" runs",
            disable=arguments.quiet or sys.stderr is None,
            # A log file gets a line now and then, and a terminal a live bar.
            mininterval=0.1 if sys.stderr and sys.stderr.isatty() else 10,
        ) as bar,
    ):

        def advance(done: int, runs: int) -> None:
            bar.update(len(studies) * runs + done - bar.n)

        for setting in settings:
            studies.append(
                simulate(*setting, **design, workers=size, executor=executor, progress=advance)
            )
    return studies


def _write_rows(stream: TextIO, studies: Sequence[Study], summary: bool) -> None:
    """At full precision, with an empty cell for what is undefined."""
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(studies[0].summary()[0])
    for study in studies:
        writer.writerows(row.values() for row in (study.summary() if summary else study.rows()))


def _save_figure(path: str, studies: Sequence[Study]) -> None:
    from matplotlib.figure import Figure

    from tailgui.figures.simulation import draw_efficiencies, draw_study

    figure = Figure(figsize=(9, 6), dpi=150)
    if len(studies) == 1:
        draw_study(figure, studies[0])
    else:
        draw_efficiencies(figure, studies)
    figure.set_figheight(1.2 + 2.7 * -(-len(figure.axes) // 2))
    first = studies[0]
    subject = f"{first.parent.label}, n = {first.n:,}, " if len(studies) == 1 else ""
    figure.supxlabel(f"{subject}{first.runs:,} runs, seed {first.seed}", fontsize=9)
    with atomic_write(path) as stream:
        figure.savefig(stream, format=Path(path).suffix[1:].lower())
