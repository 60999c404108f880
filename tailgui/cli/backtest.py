"""`tailgui backtest`."""

import argparse
import json
import sys
from dataclasses import replace

from tqdm import tqdm

from tailcore import InputError
from tailgui.cli import BAD_INPUT
from tailgui.cli.fit import _cases, _several_columns
from tailgui.cli.flags import add_flags, with_flags
from tailgui.cli.parser import named_values
from tailgui.cli.source import add_source_arguments, read_source
from tailgui.selection import prepare
from tailgui.settings import Settings
from tailgui.settings.general import ReportChoices
from tailgui.tables import Table
from tailgui.tasks.markets.backtest import BACKTESTING, Backtests, run_backtests
from tailgui.tasks.markets.backtest_output import as_text, check_export, export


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
        from tailgui.outputs import check_destination

        check_destination(arguments.report, arguments.file)
    if arguments.export is not None:
        check_export(arguments.export, arguments.file)
    table, settings = read_source(arguments)
    settings = with_flags(settings, arguments, *BACKTESTING, ReportChoices)
    settings = replace(settings, options={**settings.options, **named_values(arguments.option)})
    cases = _cases(table, settings, _several_columns(arguments, table)) or {"": settings}
    runs, errors = _run_each(table, cases, arguments.quiet)
    # The files come first, so that a reader who closes the pipe early does not cost them.
    if arguments.export:
        export(arguments.export, runs)
    if arguments.report:
        from tailgui.tasks.markets.backtest_report import write_backtest_report

        write_backtest_report(arguments.report, runs, list(errors.items()))
    if arguments.json:
        print(json.dumps([row for r in runs for row in r.to_list()], indent=2, allow_nan=False))
    else:
        print(as_text(runs))
    return BAD_INPUT if errors else 0


def _run_each(
    table: Table, cases: dict[str, Settings], quiet: bool
) -> tuple[list[Backtests], dict[str, str]]:
    """A series that cannot be tested is reported, and does not cost the others their results."""
    runs: list[Backtests] = []
    errors: dict[str, str] = {}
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

        def advance(done: int, days: int) -> None:
            bar.update(len(runs) + len(errors) + done / days - bar.n)

        for name, chosen in cases.items():
            try:
                runs.append(run_backtests(prepare(table, chosen), chosen, advance))
            except InputError as error:
                errors[name] = str(error)
    if not runs and len(set(errors.values())) == 1:
        raise InputError(errors.popitem()[1])
    for name, message in errors.items():
        print(f"tailgui: No backtest for '{name}'. {message}", file=sys.stderr)
    if not runs:
        raise InputError("No series could be backtested.")
    return runs, errors
