"""`tailgui fit`."""

import argparse
import json
import sys
import textwrap
from dataclasses import replace
from typing import Any

from tailcore import InputError
from tailgui.analysis import Analysis, Settings, analyse, prepare
from tailgui.analysis.origin import data_credit
from tailgui.cli import BAD_INPUT
from tailgui.cli.parser import integer, named_values, number
from tailgui.cli.source import add_source_arguments, read_source
from tailgui.tables import Table

_WIDTH = 100


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source_arguments(parser)
    parser.add_argument("--all-columns", action="store_true", help="fit every numeric column")
    method = parser.add_argument_group("method (tailgui methods lists the names)")
    method.add_argument("--method", metavar="NAME", help="auto by default")
    method.add_argument("--k", help="how many values lie above the threshold, or a rule's name")
    method.add_argument(
        "--option", action="append", metavar="NAME=VALUE", help="of the method or the rule"
    )
    method.add_argument("--confidence", type=number, metavar="LEVEL", help="0.95 by default")
    method.add_argument("--seed", type=integer, help="for the bootstrap")
    risk = parser.add_argument_group("risk measures (the first three can be repeated)")
    for flag, metavar, meaning in (
        ("--quantile", "Q", "Value at Risk and expected shortfall; 0.99 and 0.999 by default"),
        ("--return-period", "YEARS", "return level; 10 and 100 by default"),
        ("--exceed", "VALUE", "the chance that one observation is above this value"),
    ):
        risk.add_argument(flag, type=number, action="append", metavar=metavar, help=meaning)
    risk.add_argument(
        "--per-year",
        type=number,
        metavar="N",
        help="observations a year; by default from the dates",
    )
    output = parser.add_argument_group("output")
    output.add_argument("--json", action="store_true", help="print strict JSON")
    output.add_argument("--report", metavar="OUT", help="also write a .pdf, .html or .xlsx report")
    output.add_argument(
        "--check-r", action="store_true", help="put the cross-validation against R in the report"
    )


def run(arguments: argparse.Namespace) -> int:
    if arguments.report is not None:
        from tailgui.reports import check_destination

        check_destination(arguments.report, arguments.file)
    elif arguments.check_r:
        raise InputError("--check-r adds to a report; give --report too, or run tailgui check-r.")
    table, settings = read_source(arguments)
    settings = _with_flags(settings, arguments)
    several = _several_columns(arguments, table)
    errors: dict[str, str]
    if several is None:
        analyses, errors = [analyse(prepare(table, settings), settings)], {}
    else:
        analyses, errors = _analyse_each(table, settings, several)
    # The report comes first, so that a reader who closes the pipe early does not cost it.
    if arguments.report:
        from tailgui.reports import write_report

        write_report(
            arguments.report,
            analyses,
            source=arguments.file,
            check_r=arguments.check_r,
            unanswered=list(errors.items()),
        )
    if arguments.json:
        results = [analysis.to_dict() for analysis in analyses]
        print(json.dumps(results[0] if several is None else results, indent=2, allow_nan=False))
    else:
        credit = data_credit(table)
        print("\n\n".join(_text(analysis, credit) for analysis in analyses))
    return BAD_INPUT if errors else 0


def _with_flags(settings: Settings, arguments: argparse.Namespace) -> Settings:
    """Each flag replaces its setting, which may be a project's."""
    if arguments.method is not None:
        # A project's k and options belong to its method.
        settings = replace(settings, method=arguments.method, k=None, options={})
    given: dict[str, Any] = {
        "options": {**settings.options, **named_values(arguments.option)},
        "k": int(arguments.k) if (arguments.k or "").isdecimal() else arguments.k,
        "confidence": arguments.confidence,
        "seed": arguments.seed,
        "quantiles": arguments.quantile and tuple(arguments.quantile),
        "return_periods": arguments.return_period and tuple(arguments.return_period),
        "per_year": arguments.per_year,
        "levels": arguments.exceed and tuple(arguments.exceed),
    }
    return replace(settings, **{name: each for name, each in given.items() if each is not None})


def _several_columns(arguments: argparse.Namespace, table: Table) -> list[str] | None:
    if arguments.all_columns:
        if arguments.column:
            raise InputError("--all-columns and --column exclude each other; give one of them.")
        return list(table.numeric_columns) or [table.column().name]
    if len(arguments.column or ()) > 1:
        return [table.column(name).name for name in arguments.column]
    return None


def _analyse_each(
    table: Table, settings: Settings, columns: list[str]
) -> tuple[list[Analysis], dict[str, str]]:
    """A column that cannot be fitted is reported, and does not cost the others their answers."""
    analyses, errors = [], {}
    for column in columns:
        chosen = replace(settings, column=column)
        try:
            analyses.append(analyse(prepare(table, chosen), chosen))
        except InputError as error:
            errors[column] = str(error)
    if not analyses and len(set(errors.values())) == 1:
        raise InputError(errors[columns[0]])
    for column, message in errors.items():
        print(f"tailgui: No answer for column '{column}'. {message}", file=sys.stderr)
    if not analyses:
        raise InputError("No column could be fitted.")
    return analyses, errors


def _text(analysis: Analysis, credit: str) -> str:
    data = analysis.data
    summary = [line for line in str(analysis.fit).splitlines() if not line.startswith("Warning: ")]
    width = max((len(measure.label) for measure in analysis.measures), default=0) + 2
    remarks = [
        summary.pop(),
        *(f"Warning: {warning}" for warning in analysis.warnings),
        *(f"Note: {note}" for note in data.notes),
    ]
    if analysis.return_levels:
        remarks.append(f"Note: Return levels take {analysis.per_year:,.5g} observations a year.")
    if credit:
        remarks.append(f"Data: {credit}.")
    return "\n".join(
        [
            f"{data.table.source}, column {data.series.name}: {data.description}",
            "",
            *summary,
            "",
            *(f"{label:<{width}}{estimate}" for label, _, estimate in analysis.measures),
            "",
            *(textwrap.fill(remark, _WIDTH, subsequent_indent="  ") for remark in remarks),
        ]
    )
