"""Open whatever holds data: a spreadsheet, a text file, a project or a built-in example."""

import warnings
from dataclasses import fields
from os import PathLike
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tailcore import InputError, Sample
from tailcore._base.errors import unknown_name
from tailgui.project import Project, is_project, load_project
from tailgui.selection import Series, prepare, selected_series
from tailgui.settings import Selection, Settings, declared, example_settings
from tailgui.tables import EXAMPLES, ReadOptions, Table, read_table


def read_series(
    path: str | PathLike[str] | None = None, *, example: str | None = None, **choices: Any
) -> NDArray[np.float64]:
    """The values that the window and `tailgui fit` analyse, one for each row that is used.

    They are finite and in date order, and the lower tail is negated. A UserWarning says so if
    rows were left out. `read_sample` also keeps their dates, censoring and events.

    Parameters
    ----------
    path : path, optional
        A CSV, spreadsheet or project file.
    example : str, optional
        The name of a built-in series, in place of a path.
    **choices
        Each flag of `tailgui fit` that reads or chooses data, such as ``column="Paid"``,
        ``returns="log"`` or ``header_row=2``. Give a list for a flag that is repeated. One that
        is left out is detected, or taken from the project or the example.

    Examples
    --------
    >>> read_series(example="danish_fire").size
    2167
    """
    table, selection = _chosen(path, example, choices)
    series = selected_series(table, selection)
    _warn(table, series)
    return series.values if series.counts is None else prepare(table, selection).sample.values


def read_sample(
    path: str | PathLike[str] | None = None, *, example: str | None = None, **choices: Any
) -> Sample:
    """The Sample that the window and `tailgui fit` analyse. It takes what `read_series` does.

    Examples
    --------
    >>> round(read_sample(example="danish_fire").per_year)
    197
    """
    data = prepare(*_chosen(path, example, choices))
    _warn(data.table, data.series)
    return data.sample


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


def _chosen(
    path: str | PathLike[str] | None, example: str | None, choices: dict[str, Any]
) -> tuple[Table, Selection]:
    reading = {each.name: choices.pop(each.name, None) for each in fields(ReadOptions)}
    for name in choices.keys() - declared(Selection).keys():
        raise unknown_name("choice", name, [*declared(Selection), *reading])
    project = open_source(path, example, ReadOptions(**reading))
    return project.table, project.settings.with_given(choices)


def _warn(table: Table, series: Series) -> None:
    if table.left_out or series.left_out:
        notes = " ".join([f"Not every row of {table.source} is used.", *table.notes, *series.notes])
        warnings.warn(notes, stacklevel=3)
    for warning in series.warnings:
        warnings.warn(str(warning), stacklevel=3)
