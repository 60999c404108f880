"""The report of a backtest, on one series or several."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial
from os import PathLike

import tailcore
from tailcore._api import VOLATILITIES, percent
from tailgui.outputs import write_document
from tailgui.outputs.blocks import (
    Block,
    Callout,
    DataSheet,
    Grid,
    Heading,
    Painter,
    Paragraph,
    Part,
    Picture,
    Report,
    grid_of,
)
from tailgui.outputs.content import byline, opening_blocks, painter_for
from tailgui.outputs.record import data_blocks, left_out_blocks
from tailgui.selection.origin import data_credit
from tailgui.tables.model import Progress, shortened
from tailgui.tasks.markets.backtest import READING, Backtests, overview
from tailgui.tasks.markets.backtest_output import daily_forecasts
from tailgui.tasks.markets.plots import BACKTEST_CAPTION, draw_backtest
from tailgui.text.styles import for_window
from tailgui.text.wording import standing

_PLOT_HEIGHT = 3.0
_SOURCES = (
    (
        "Count",
        'Kupiec (1995), "Techniques for verifying the accuracy of risk measurement models".',
    ),
    ("Bunching", 'Christoffersen (1998), "Evaluating interval forecasts".'),
    ("Zone", 'Basel Committee (1996), "Supervisory framework for the use of backtesting".'),
    ("Shortfall, filtered tail", f"{VOLATILITIES['garch'].reference}."),
)
_CAVEAT = (
    "No forecast uses its own day or a later one. A right model still fails one of the two tests "
    "on up to one series in ten, and a model that held may not hold in a new kind of market."
)


def write_backtest_report(
    path: str | PathLike[str],
    runs: Sequence[Backtests],
    unanswered: Sequence[tuple[str, str]] = (),
    progress: Progress = lambda fraction: None,
) -> None:
    """`unanswered` lists the series that have no backtest, each with the reason."""
    painter, first = painter_for(progress), runs[0]
    data, settings = first.answer.data, first.answer.settings
    facts = {"Data": data.heading, "Credit": data_credit(data.table)}
    if len(runs) == 1 and not unanswered:
        name = shortened(first.answer.name, 70)
        front = [*opening_blocks(settings, facts), *_results(first, painter)]
        parts = [Part("Backtest", front), Part("Data", _record(first))]
    else:
        name = f"{len(runs) + len(unanswered):,} series"
        facts["Data"] = f"{data.table.source}: {data.description}"
        parts = [Part("Overview", [*opening_blocks(settings, facts), *_overview(runs, unanswered)])]
        for run in runs:
            blocks = [
                Heading(shortened(run.answer.name, 70)),
                *_results(run, painter),
                *_record(run),
            ]
            parts.append(Part(run.answer.name, blocks, new_page=True))
    made = f"tailgui {tailcore.__version__}, {date.today().isoformat()}"
    parts.append(Part("About", list(_about(first, made))))
    title = settings.title or f"Backtest of the Value at Risk: {name}"
    sheet = DataSheet("Daily forecasts", *daily_forecasts(runs))
    write_document(path, Report(title, byline(settings), made, parts, [sheet]))


def _results(run: Backtests, painter: Painter) -> Iterator[Block]:
    yield Callout([*map(run.conclusion, run.probabilities), run.design], "answer")
    if any(each.method for each in run.results):
        yield Paragraph(f"Tails are fitted as in any answer. {standing(run.answer.fit)}", "note")
    if run.warnings:
        yield Callout(list(map(for_window, run.warnings)), "warning")
    for q in run.probabilities:
        yield Heading(f"Value at Risk {percent(q)}", 2)
        yield grid_of(run.scores(q))
        if q == run.probabilities[0]:
            yield Paragraph(READING, "note")
        figure = painter(partial(draw_backtest, run=run, q=q), _PLOT_HEIGHT)
        yield Picture("Losses, forecasts and hits", BACKTEST_CAPTION, figure)
        yield Grid((), run.verdicts(q), (1, 6))
        yield Heading("The last year, and the next day", 2)
        yield grid_of(run.latest(q))


def _record(run: Backtests) -> list[Block]:
    own = (note for note in run.notes if note not in run.answer.notes)
    notes = (Paragraph(for_window(note)) for note in own)
    return [*data_blocks(run.answer), *notes, *left_out_blocks(run.answer)]


def _overview(runs: Sequence[Backtests], unanswered: Sequence[tuple[str, str]]) -> Iterator[Block]:
    doubted = [run.answer.name for run in runs if run.warnings]
    remarks = [f"No backtest for '{n}'. {for_window(why)}" for n, why in unanswered]
    remarks += [f"Read the warnings on {', '.join(doubted)}."] * bool(doubted)
    if remarks:
        yield Callout(remarks, "warning")
    for q in runs[0].probabilities:
        yield Heading(f"Value at Risk {percent(q)}: verdicts and hits", 2)
        yield grid_of(overview(runs, q))


def _about(run: Backtests, made: str) -> Iterator[Block]:
    yield Heading("Models", 2)
    yield Grid((), run.definitions, (1, 4))
    seed = run.answer.settings.seed
    yield Paragraph(
        f"{_CAVEAT} The shortfall test's bootstrap has the seed {seed}. Made with {made}."
    )
    names = (each.volatility or each.model for each in run.results)
    used = (VOLATILITIES[name] for name in dict.fromkeys(names) if name in ("gjr", "ewma"))
    yield Heading("References", 2)
    yield Grid((), [*_SOURCES, *((each.label, f"{each.reference}.") for each in used)], (1, 4))
