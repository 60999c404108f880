"""`tailgui backtest`."""

import argparse
import json
import sys
from contextlib import suppress
from dataclasses import replace
from functools import partial

from tqdm import tqdm

from tailcore import InputError
from tailgui.answer import Answer
from tailgui.answer.groups import answer_each
from tailgui.cli import BAD_INPUT
from tailgui.cli.cases import cases_asked, print_refusals
from tailgui.cli.flags import add_flags, with_flags
from tailgui.cli.parser import named_values
from tailgui.cli.source import add_source_arguments, read_source
from tailgui.outputs import check_destination, write_report
from tailgui.outputs.text import as_text
from tailgui.project.archive import is_project
from tailgui.selection.rows.choice import chosen_column
from tailgui.settings import Settings
from tailgui.settings.general import ReportChoices
from tailgui.tables import Table
from tailgui.tasks.markets import TASK
from tailgui.tasks.markets.backtest import BACKTESTING, json_rows, run_backtests
from tailgui.tasks.markets.backtest_export import check_export, export
from tailgui.tasks.markets.selection import is_loss, is_profit_and_loss


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source_arguments(parser)
    parser.add_argument("--all-columns", action="store_true", help="backtest every numeric column")
    add_flags(parser, *BACKTESTING).add_argument(
        "--option", action="append", metavar="NAME=VALUE", help="Of the method or the rule."
    )
    add_flags(parser, ReportChoices)
    output = parser.add_argument_group("output")
    output.add_argument("--json", action="store_true", help="print strict JSON")
    output.add_argument("--report", metavar="OUT", help="also write a .pdf, .html or .xlsx report")
    output.add_argument("--export", metavar="OUT", help="also write the daily forecasts as .csv")
    output.add_argument("--quiet", action="store_true", help="show no progress")


def run(arguments: argparse.Namespace) -> int:
    if arguments.report is not None:
        check_destination(arguments.report, arguments.file)
    if arguments.export is not None:
        check_export(arguments.export, arguments.file)
    table, settings = read_source(arguments)
    settings = with_flags(settings, arguments, *BACKTESTING, ReportChoices)
    settings = replace(settings, options={**settings.options, **named_values(arguments.option)})
    cases = cases_asked(arguments, table, settings) or {"": settings}
    cases = {name: _on_its_losses(table, each, arguments) for name, each in cases.items()}
    answers, errors = _run_each(table, cases, arguments.quiet)
    print_refusals(errors, "No backtest for")
    if not answers:
        raise InputError("No series could be backtested.")
    # The files come first, so that a reader who closes the pipe early does not cost them.
    if arguments.export:
        export(arguments.export, answers)
    if arguments.report:
        write_report(arguments.report, answers, unanswered=list(errors.items()))
    if arguments.json:
        rows = [row for answer in answers for row in json_rows(answer)]
        print(json.dumps(rows, indent=2, allow_nan=False))
    else:
        print(as_text(*answers))
    return BAD_INPUT if errors else 0


def _on_its_losses(table: Table, settings: Settings, arguments: argparse.Namespace) -> Settings:
    """Profit and loss, or a series with its own Value at Risk, needs no task to find its losses."""
    if arguments.task and settings.task != TASK.name:
        raise InputError("A backtest is of daily losses; give --task markets, or no task.")
    if arguments.tail or arguments.task or arguments.example or is_project(arguments.file):
        return replace(settings, task=TASK.name)
    with suppress(InputError):  # the backtest itself says what is wrong with the column
        name = chosen_column(table, settings).name
        if settings.var or (is_profit_and_loss(name) and not settings.returns):
            are_losses = is_loss(name) and not settings.returns
            return replace(settings, task=TASK.name, tail="upper" if are_losses else "lower")
    return settings


def _run_each(
    table: Table, cases: dict[str, Settings], quiet: bool
) -> tuple[list[Answer], dict[str, str]]:
    """Backtest each series under one progress bar."""
    live = sys.stderr is not None and sys.stderr.isatty()
    with tqdm(
        total=len(cases),
        bar_format="{l_bar}{bar}| {elapsed}",
        disable=quiet or sys.stderr is None,
        # A log file gets a line now and then, and a terminal a live bar.
        mininterval=0.1 if live else 10,
        miniters=0,
        delay=0.5 if live else 2,
    ) as bar:
        finished = 0

        def start_series(fraction: float) -> None:
            nonlocal finished
            finished = round(fraction * len(cases))

        def advance(done: int, days: int) -> None:
            bar.update(finished + done / days - bar.n)

        return answer_each(table, cases, start_series, partial(run_backtests, progress=advance))
