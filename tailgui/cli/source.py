"""The arguments that say which data to read, shared by every command that takes a file."""

import argparse
import sys
from dataclasses import fields
from io import BytesIO

from tailcore import InputError
from tailgui.cli.flags import add_flags, typed_for, with_flags
from tailgui.cli.parser import integer
from tailgui.project import Project
from tailgui.selection.tasks import for_task
from tailgui.settings import SELECTING, Selection, Settings, declared
from tailgui.sources import open_source
from tailgui.tables import EXAMPLES, ReadOptions, Table, read_stream

_TEXTS = ("sheet", "separator", "decimal", "encoding", "date_column")


def add_source_arguments(parser: argparse.ArgumentParser) -> None:
    data = parser.add_argument_group("source")
    data.add_argument(
        "file",
        nargs="?",
        metavar="FILE",
        help="a CSV, TSV, xlsx, xls, ods or .tailgui file, or - for standard input",
    )
    data.add_argument("--example", choices=EXAMPLES, help="a built-in series, with its settings")
    add_flags(parser, *SELECTING)
    reading = parser.add_argument_group("reading the file (each is detected unless given)")
    reading.add_argument("--sheet", metavar="NAME")
    reading.add_argument("--table", type=integer, metavar="N", help="in a file that has several")
    reading.add_argument("--header-row", type=integer, metavar="ROW", help="0 for no header")
    reading.add_argument("--separator", metavar="CHARACTER", help="or tab, space or none")
    reading.add_argument("--decimal", metavar="MARK", help="a point or a comma")
    reading.add_argument("--encoding", metavar="NAME", help="such as cp1252")
    reading.add_argument("--date-column", metavar="NAME", help="'' for none")
    reading.add_argument("--date-order", choices=("dmy", "mdy", "ymd"))


def read_source(arguments: argparse.Namespace) -> tuple[Table, Settings]:
    """The table, and the settings that select the data from it."""
    # Before Python 3.13, argparse turns the value of --flag=-- into an empty list.
    vars(arguments).update({key: "--" for key in _TEXTS if getattr(arguments, key) == []})
    options = ReadOptions(
        **{each.name: getattr(arguments, each.name) for each in fields(ReadOptions)}
    )
    if arguments.file == "-" and arguments.example is None:
        stream = sys.stdin.buffer if sys.stdin else BytesIO()
        project = Project(read_stream(stream, "Standard input", options), Settings())
    else:
        project = open_source(arguments.file, arguments.example, options)
    settings = with_flags(project.settings, arguments, Selection)
    if getattr(arguments, "all_columns", False) or len(arguments.column or ()) > 1:
        return project.table, settings
    return project.table, as_the_task_takes_it(project.table, settings, arguments)


def as_the_task_takes_it(
    table: Table, settings: Settings, arguments: argparse.Namespace
) -> Settings:
    """What the task implies for the chosen column. It gives way to the flags."""
    if not (task := typed_for(arguments, "task")):
        return settings
    implied = for_task(settings, declared(Settings)["task"].read(task), table)
    return with_flags(implied, arguments, *SELECTING)


def read_one_column(arguments: argparse.Namespace) -> tuple[Table, Settings]:
    if len(arguments.column or ()) > 1:
        raise InputError("This command takes one column at a time; give --column once.")
    if any(arguments.by or ()):
        raise InputError(
            "This command takes one group at a time; choose it with --where, not --by."
        )
    return read_source(arguments)
