"""Several columns or groups in one command: which they are, and those that get no answer."""

import argparse
import sys
from collections.abc import Mapping
from dataclasses import replace

from tailcore import InputError
from tailgui.answer.groups import group_cases
from tailgui.cli.flags import typed_for
from tailgui.cli.source import as_the_task_takes_it
from tailgui.settings import Settings
from tailgui.tables import Table
from tailgui.text.styles import for_terminal


def cases_asked(
    arguments: argparse.Namespace, table: Table, settings: Settings
) -> dict[str, Settings]:
    """The settings of each column and group, by name. Empty if one answer is asked for."""
    columns = _several_columns(arguments, table)
    by_column = {}
    for name in columns or ():
        own = argparse.Namespace(**vars(arguments) | {"column": [name]})
        by_column[name] = as_the_task_takes_it(table, replace(settings, column=name), own)
    if settings.by is None:
        return by_column
    if columns is None:
        return group_cases(table, settings)
    each = (group_cases(table, chosen, f"{name}, ") for name, chosen in by_column.items())
    return {name: chosen for cases in each for name, chosen in cases.items()}


def print_refusals(errors: Mapping[str, str], start: str) -> None:
    """`start` stands before each name, as in "No answer for column"."""
    for name, message in errors.items():
        print(f"tailgui: {start} '{name}'. {for_terminal(message)}", file=sys.stderr)


def _several_columns(arguments: argparse.Namespace, table: Table) -> list[str] | None:
    if arguments.all_columns:
        if arguments.column:
            raise InputError("--all-columns and --column exclude each other; give one of them.")
        return list(table.numeric_columns) or [table.column().name]
    if len(arguments.column or ()) > 1:
        return [table.column(name).name for name in typed_for(arguments, "column") or ()]
    return None
