"""Open whatever holds data: a spreadsheet, a text file, a project or a built-in example."""

import warnings
from dataclasses import replace
from os import PathLike

import numpy as np
from numpy.typing import NDArray

from tailcore import InputError
from tailgui.analysis import Settings, example_settings
from tailgui.project import Project, is_project, load_project
from tailgui.tables import EXAMPLES, ReadOptions, make_series, read_table


def read_series(
    path: str | PathLike[str] | None = None,
    *,
    example: str | None = None,
    column: str | None = None,
    returns: str | None = None,
    tail: str | None = None,
    sheet: str | None = None,
    header_row: int | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    date_column: str | None = None,
    date_order: str | None = None,
) -> NDArray[np.float64]:
    """The series that the window and `tailgui fit` analyse, ready for `tailcore.fit`.

    Give the `path` of a CSV, spreadsheet or project file, or the name of an `example`. Each
    keyword means what the flag of the same name means to `tailgui fit`, and one that is left out
    is detected, or taken from the project or the example. `returns` is "log", "simple" or "none",
    and `tail` is "upper", "lower" or "absolute". The values are finite and in date order, and the
    lower tail is negated. A UserWarning says so if rows were left out.

    >>> read_series(example="danish_fire").size
    2167
    """
    options = ReadOptions(
        sheet=sheet,
        header_row=header_row,
        separator=separator,
        decimal=decimal,
        encoding=encoding,
        date_column=date_column,
        date_order=date_order,
    )
    project = open_source(path, example, options)
    table, chosen = project.table, with_selection(project.settings, column, returns, tail)
    series = make_series(table, chosen.column, chosen.returns, chosen.tail)
    if table.left_out or series.left_out:
        notes = " ".join([f"Not every row of {table.source} is used.", *table.notes, *series.notes])
        warnings.warn(notes, stacklevel=2)
    return series.values


def open_source(
    path: str | PathLike[str] | None, example: str | None, options: ReadOptions
) -> Project:
    """The table, with the settings that it comes with."""
    if path is None and example in EXAMPLES:
        chosen = EXAMPLES[example]
        return Project(read_table(chosen.path, options), example_settings(chosen))
    if path is None or example is not None:
        raise InputError(f"Give either a FILE or --example with one of {', '.join(EXAMPLES)}.")
    if not is_project(path):
        return Project(read_table(path, options), Settings())
    if options != ReadOptions():
        raise InputError(
            "A project holds its table as it was read; leave out the options for reading a file."
        )
    return load_project(path)


def with_selection(
    settings: Settings, column: str | None, returns: str | None, tail: str | None
) -> Settings:
    """The settings, with each choice that is not None in place of their own."""
    returns = returns or settings.returns
    return replace(
        settings,
        column=settings.column if column is None else column,
        returns=None if returns == "none" else returns,
        tail=tail or settings.tail,
    )
