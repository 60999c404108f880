"""The arguments that say which data to read, shared by every command that takes a file."""

import argparse
from dataclasses import fields, replace

from tailcore import InputError
from tailgui.analysis import Settings, example_settings
from tailgui.cli.parser import integer
from tailgui.tables import EXAMPLES, ReadOptions, Table, read_table

_SEPARATORS = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";", "none": ""}


def add_source_arguments(parser: argparse.ArgumentParser) -> None:
    data = parser.add_argument_group("data")
    data.add_argument("file", nargs="?", metavar="FILE", help="a CSV, TSV, xlsx, xls or ods file")
    data.add_argument("--example", choices=EXAMPLES, help="a built-in series, with its settings")
    data.add_argument(
        "--column", action="append", metavar="NAME", help="needed if several hold numbers"
    )
    data.add_argument(
        "--returns", choices=("log", "simple", "none"), help="turn prices into returns"
    )
    data.add_argument(
        "--tail",
        choices=("upper", "lower", "absolute"),
        help="upper by default; lower reports losses as positive sizes",
    )
    reading = parser.add_argument_group("reading the file (each is detected unless given)")
    reading.add_argument("--sheet", metavar="NAME")
    reading.add_argument("--header-row", type=integer, metavar="ROW", help="0 for no header")
    reading.add_argument("--separator", metavar="CHARACTER", help="or tab, space or none")
    reading.add_argument("--decimal", metavar="MARK", help="a point or a comma")
    reading.add_argument("--encoding", metavar="NAME", help="such as cp1252")
    reading.add_argument("--date-column", metavar="NAME", help="'' for none")
    reading.add_argument("--date-order", choices=("dmy", "mdy", "ymd"))


def read_source(arguments: argparse.Namespace) -> tuple[Table, Settings]:
    """The table, and the settings that select the data from it: the first column named."""
    if (arguments.file is None) == (arguments.example is None):
        raise InputError(f"Give either a FILE or --example with one of {', '.join(EXAMPLES)}.")
    options = ReadOptions(
        **{each.name: getattr(arguments, each.name) for each in fields(ReadOptions)}
    )
    if options.separator in _SEPARATORS:
        options = replace(options, separator=_SEPARATORS[options.separator])
    example = EXAMPLES.get(arguments.example)
    table = read_table(example.path if example else arguments.file, options)
    settings = example_settings(example) if example else Settings()
    returns = arguments.returns or settings.returns
    return table, replace(
        settings,
        column=arguments.column[0] if arguments.column else settings.column,
        returns=None if returns == "none" else returns,
        tail=arguments.tail or settings.tail,
    )


def read_one_column(arguments: argparse.Namespace) -> tuple[Table, Settings]:
    if len(arguments.column or ()) > 1:
        raise InputError("This command takes one column at a time; give --column once.")
    return read_source(arguments)
