"""`tailgui fit`."""

import argparse
import json
from dataclasses import replace

from tailcore import InputError
from tailgui.answer import Answer, analyse
from tailgui.answer.groups import answer_each, group_listing
from tailgui.cli import BAD_INPUT
from tailgui.cli.cases import cases_asked, print_refusals
from tailgui.cli.flags import add_flags, with_flags
from tailgui.cli.parser import Parser, named_values
from tailgui.cli.source import add_source_arguments, read_source
from tailgui.outputs.text import as_text, table_lines
from tailgui.selection import prepare
from tailgui.settings import ASKING, Settings
from tailgui.settings.general import ReportChoices
from tailgui.settings.leading import LEADING
from tailgui.tables import Table

_EXAMPLES = """

examples, which run on built-in data (for your own, put FILE in place of --example NAME):
  The 1-in-200-year claim, and the price of a layer:
    tailgui fit --example danish_fire --task claims --inflation 3% --layer 50xs50
  The 100-year flood, with a report:
    tailgui fit --example black_earth_creek --task floods --unit cfs --report creek.html
  The Value at Risk of a price, in the long run and for the next day:
    tailgui fit --example eur_gbp --task markets --quantile 99% --volatility gjr"""


def add_arguments(parser: Parser) -> None:
    add_source_arguments(parser)
    parser.add_argument("--all-columns", action="store_true", help="fit every numeric column")
    add_question_arguments(parser)
    add_flags(parser, ReportChoices)
    output = parser.add_argument_group("output")
    output.add_argument("--json", action="store_true", help="print strict JSON")
    output.add_argument("--report", metavar="OUT", help="also write a .pdf, .html or .xlsx report")
    output.add_argument(
        "--check-r", action="store_true", help="put the cross-validation against R in the report"
    )
    parser.description = f"{parser.description}{_EXAMPLES}"
    parser.lead_with(["file", "example", *LEADING, "report", "json"])


def add_question_arguments(parser: argparse.ArgumentParser) -> None:
    method, *others = ASKING
    add_flags(parser, method).add_argument(
        "--option", action="append", metavar="NAME=VALUE", help="Of the method or the rule."
    )
    add_flags(parser, *others)


def with_questions(settings: Settings, arguments: argparse.Namespace) -> Settings:
    settings = with_flags(settings, arguments, *ASKING)
    return replace(settings, options={**settings.options, **named_values(arguments.option)})


def run(arguments: argparse.Namespace) -> int:
    if arguments.report is not None:
        from tailgui.outputs import check_destination

        check_destination(arguments.report, arguments.file)
    elif arguments.check_r:
        raise InputError("--check-r adds to a report; give --report too, or run tailgui check-r.")
    table, settings = read_source(arguments)
    settings = with_flags(with_questions(settings, arguments), arguments, ReportChoices)
    several = cases_asked(arguments, table, settings)
    errors: dict[str, str]
    if not several:
        answers, errors = [analyse(prepare(table, settings), settings)], {}
    else:
        answers, errors = _analyse_each(table, several, "group" if settings.by else "column")
    # The report comes first, so that a reader who closes the pipe early does not cost it.
    if arguments.report:
        from tailgui.outputs import write_report

        write_report(
            arguments.report,
            answers,
            source=arguments.file,
            check_r=arguments.check_r,
            unanswered=list(errors.items()),
        )
    if arguments.json:
        results = [answer.to_dict() for answer in answers]
        print(json.dumps(results if several else results[0], indent=2, allow_nan=False))
    else:
        print(as_text(*answers))
        if settings.by is not None:
            print("", *table_lines(group_listing(answers)), sep="\n")
    return BAD_INPUT if errors else 0


def _analyse_each(
    table: Table, cases: dict[str, Settings], kind: str
) -> tuple[list[Answer], dict[str, str]]:
    answers, errors = answer_each(table, cases)
    print_refusals(errors, f"No answer for {kind}")
    if not answers:
        raise InputError(f"No {kind} could be fitted.")
    return answers, errors
